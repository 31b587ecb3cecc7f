import type { Token } from 'marked';
import { linksIn, type Manual, type Page } from './pages.js';

/** The manual for language models, by file name: an index, each page's core, and all of it. */
export function llmsFiles({ index, sections }: Manual, publicUrl: string): Record<string, string> {
  const addressOf = ({ name }: Page): string => `${publicUrl}/docs/${name}.md`;
  const intro = `# ${index.title}\n\n> ${index.summary}`;
  const listed = sections.flatMap(({ pages }) => pages);
  const textOf = (page: Page, tokens: Token[]): string =>
    tokens
      .map((token) => compact(token, addressOf(page), `${publicUrl}/docs/`))
      .join('')
      .trim();

  const core = (page: Page): string => {
    const first = (type: string): Token[] => page.tokens.filter((token) => token.type === type).slice(0, 1);
    const parts = [first('code'), first('table')].map((tokens) => textOf(page, tokens));
    return [`## ${page.title}`, `${page.summary} More: ${addressOf(page)}`, ...parts].filter(Boolean).join('\n\n');
  };
  const list = (pages: Page[]): string =>
    pages.map((page) => `- [${page.title}](${addressOf(page)}): ${page.summary}`).join('\n');
  const others = [
    `- [OpenAPI document](${publicUrl}/openapi.json): every route, field and error`,
    `- [The manual, condensed](${publicUrl}/llms-small.txt)`,
    `- [The whole manual](${publicUrl}/llms-full.txt)`,
  ];
  const file = (parts: string[]): string => `${[intro, ...parts].join('\n\n')}\n`;
  return {
    'llms.txt': file([
      ...sections.flatMap(({ title, pages }) => [`## ${title}`, list(pages)]),
      '## Optional',
      others.join('\n'),
    ]),
    'llms-small.txt': file(listed.map(core)),
    'llms-full.txt': file(listed.map((page) => textOf(page, page.tokens))),
  };
}

/** Drops a table's padding, and makes relative links work away from their page. */
function compact(token: Token, page: string, folder: string): string {
  const text = token.type === 'table' ? token.raw.replace(/ {2,}/g, ' ').replace(/-{4,}/g, '---') : token.raw;
  return linksIn([token])
    .filter((link) => !/^(?:[a-z]+:|\/)/i.test(link))
    .reduce((sofar, link) => sofar.replaceAll(`](${link})`, `](${link.startsWith('#') ? page : folder}${link})`), text);
}
