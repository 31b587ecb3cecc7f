import { APP_VERSION } from '#settings';
import { escapeHtml, hrefOf, renderMarkdown, type Heading } from './markdown.js';
import type { Manual, Page } from './pages.js';

/** A whole HTML page. It needs no script. `base` is the way from its address to the manual's folder. */
export function layOut(page: Page, manual: Manual, base = ''): string {
  const { html, headings } = renderMarkdown(page);
  const link = (to: Page, attributes = ''): string =>
    `<a href="${base}${hrefOf(to.name)}"${attributes}>${escapeHtml(to.title)}</a>`;
  const item = (to: Page): string =>
    to === page ? `<li>${link(to, ' aria-current="page"')}${outline(headings)}</li>` : `<li>${link(to)}</li>`;
  const contents = manual.sections.map(
    ({ title, pages }) => `<p>${escapeHtml(title)}</p><ul>${pages.map(item).join('')}</ul>`,
  );

  const order = [manual.index, ...manual.sections.flatMap(({ pages }) => pages)];
  const at = order.indexOf(page);
  const turn = (to: Page | undefined, rel: string, label: string): string =>
    to && at >= 0 ? `<p class="${rel}">${label} ${link(to, ` rel="${rel}"`)}</p>` : '';

  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="description" content="${escapeHtml(page.summary)}">
<title>${escapeHtml(page === manual.index ? page.title : `${page.title} · ${manual.index.title}`)}</title>
<link rel="icon" href="${base}logo.svg" type="image/svg+xml">
<link rel="stylesheet" href="${base}manual.css">
</head>
<body>
<header>
<a class="brand" href="${base}./"><img src="${base}logo.svg" alt="" width="28" height="28">Manual</a>
<nav aria-label="Server">
<a class="to-contents" href="#manual:contents">Contents</a>
<a href="${base}../apidocs">API</a>
<a href="${base}../">Web app</a>
</nav>
</header>
<div class="sheet">
<main>
${html}
<nav class="turn" aria-label="Neighbouring pages">${turn(order[at - 1], 'prev', 'Previous')}${turn(order[at + 1], 'next', 'Next')}</nav>
</main>
<nav class="contents" id="manual:contents" aria-label="Contents">
${contents.join('\n')}
<p>Version ${escapeHtml(APP_VERSION)}</p>
</nav>
</div>
</body>
</html>
`;
}

function outline(headings: Heading[]): string {
  const items = headings
    .filter(({ depth }) => depth === 2)
    .map(({ id, text }) => `<li><a href="#${id}">${escapeHtml(text)}</a></li>`);
  return items.length > 0 ? `<ul>${items.join('')}</ul>` : '';
}
