import { Marked, Renderer } from 'marked';
import { INDEX, plainText, type Page } from './pages.js';

export interface Heading {
  id: string;
  depth: number;
  text: string;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Relative, so that the manual works under a proxy's path prefix. */
export function hrefOf(name: string): string {
  return name === INDEX ? './' : name;
}

/** Ids are GitHub's, so that one link works both there and here. */
function uniqueId(text: string, taken: Heading[]): string {
  const slug = text
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
  for (let repeat = 0; ; repeat++) {
    const id = repeat === 0 ? slug : `${slug}-${repeat}`;
    if (!taken.some((heading) => heading.id === id)) return id;
  }
}

export function renderMarkdown({ tokens }: Page): { html: string; headings: Heading[] } {
  const headings: Heading[] = [];
  const markdown = new Marked({
    renderer: {
      html: ({ text }) => escapeHtml(text),
      heading({ tokens: inline, depth }) {
        const text = plainText(inline);
        const id = uniqueId(text, headings);
        headings.push({ id, depth, text });
        const anchor = depth > 1 ? `<a class="anchor" href="#${id}" aria-label="Link to this section"></a>` : '';
        return `<h${depth} id="${id}">${this.parser.parseInline(inline)}${anchor}</h${depth}>\n`;
      },
      link(token) {
        const href = token.href.replace(/^(?:\.\/)?([\w-]+)\.md(?=#|$)/, (_, name: string) => hrefOf(name));
        return String(Renderer.prototype.link.call(this, { ...token, href }));
      },
      // What scrolls sideways must be within reach of the keyboard.
      code: ({ text }) => `<pre tabindex="0"><code>${escapeHtml(text)}</code></pre>\n`,
      table(token) {
        return `<div class="table" tabindex="0">${Renderer.prototype.table.call(this, token)}</div>\n`;
      },
    },
  });
  return { html: markdown.parser(tokens), headings };
}
