import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked, type Tokens } from 'marked';
import { PACKAGE_ROOT } from '#settings';

export interface Example {
  language: 'sh' | 'js';
  code: string;
}

const markdownIn = (folder: string): string[] =>
  readdirSync(join(PACKAGE_ROOT, folder))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `${folder}/${file}`);

/** Paths from the repository's root. */
export const DOCUMENTS = ['README.md', ...markdownIn('docs'), ...markdownIn('skills/biomapi')].filter((path) =>
  existsSync(join(PACKAGE_ROOT, path)),
);

export function textOf(document: string): string {
  return readFileSync(join(PACKAGE_ROOT, document), 'utf8');
}

/** Every block fenced as `sh` or `js`. One that cannot run in a test is fenced as `sh not-run` or `js not-run`. */
export function examplesIn(markdown: string): Example[] {
  const examples: Example[] = [];
  void marked.walkTokens(marked.lexer(markdown), (token) => {
    if (token.type !== 'code') return;
    const { lang = '', text: code } = token as Tokens.Code;
    if (lang === 'sh' || lang === 'js') examples.push({ language: lang, code });
    else if (/^$|^(sh|js|bash|zsh|shell|console|javascript|mjs)\b/.test(lang) && !/^(sh|js) not-run$/.test(lang)) {
      throw new Error(`Fence this as sh, js, "sh not-run", "js not-run" or text:\n${code}`);
    }
  });
  return examples;
}
