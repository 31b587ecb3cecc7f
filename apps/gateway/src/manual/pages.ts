import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked, type Token } from 'marked';

export interface Page {
  /** The file's name without `.md`. */
  name: string;
  title: string;
  /** The first paragraph. */
  summary: string;
  markdown: string;
  tokens: Token[];
}

export interface Section {
  title: string;
  pages: Page[];
}

export interface Manual {
  index: Page;
  /** Every page but the index, listed there or not. */
  pages: Page[];
  /** As the index's headings and links give them. */
  sections: Section[];
}

export const INDEX = 'README';

export function readManual(folder: string): Manual {
  const read = (name: string): Page => parsePage(name, readFileSync(join(folder, `${name}.md`), 'utf8'));
  const index = read(INDEX);
  const pages = readdirSync(folder)
    .flatMap((file) => /^([\w-]+)\.md$/.exec(file)?.[1] ?? [])
    .filter((name) => name !== INDEX)
    .map(read);
  return { index, pages, sections: sectionsOf(index, pages) };
}

export function parsePage(name: string, markdown: string): Page {
  const tokens = marked.lexer(markdown);
  const first = (type: string): string => plainText(tokens.filter((token) => token.type === type).slice(0, 1));
  return { name, title: first('heading') || name, summary: first('paragraph'), markdown, tokens };
}

export function plainText(tokens: Token[]): string {
  const textOf = (token: Token): string =>
    'tokens' in token && token.tokens ? plainText(token.tokens) : 'text' in token ? String(token.text) : '';
  return tokens.map(textOf).join('').replaceAll('\n', ' ');
}

/** The targets of links and images. */
export function linksIn(tokens: Token[]): string[] {
  const links: string[] = [];
  void marked.walkTokens(tokens, (token) => {
    if (token.type === 'link' || token.type === 'image') links.push(String(token.href));
  });
  return links;
}

function sectionsOf(index: Page, pages: Page[]): Section[] {
  const unlisted = new Set(pages);
  const sections: Section[] = [];
  for (const token of index.tokens) {
    if (token.type === 'heading') sections.push({ title: plainText([token]), pages: [] });
    if (token.type !== 'list' && token.type !== 'table') continue;
    for (const link of linksIn([token])) {
      const page = pages.find(({ name }) => link === `${name}.md`);
      if (page && unlisted.delete(page)) sections.at(-1)?.pages.push(page);
    }
  }
  return sections.filter((section) => section.pages.length > 0);
}
