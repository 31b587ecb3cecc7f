import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '#settings';
import { program } from '../../apps/cli/src/program.js';
import { renderMarkdown } from '../../apps/gateway/src/manual/markdown.js';
import { linksIn, parsePage, readManual, type Page } from '../../apps/gateway/src/manual/pages.js';
import { DOCUMENTS, textOf } from './documents.js';

const manual = readManual(join(PACKAGE_ROOT, 'docs'));
const pageAt = (path: string): Page => parsePage(path, textOf(path));

function problemWith(link: string, from: string): string | null {
  // Other hosts are not asked; the server's own addresses are followed in the test of the served manual.
  if (/^(https?:|mailto:|\/)/.test(link)) return null;
  const [path, anchor] = link.split('#');
  const target = path ? posix.join(posix.dirname(from), path) : from;
  if (!existsSync(join(PACKAGE_ROOT, target))) return 'no such file';
  if (from.startsWith('docs/') && !target.startsWith('docs/')) return 'outside the served manual';
  if (!anchor || !target.endsWith('.md')) return null;
  return renderMarkdown(pageAt(target)).headings.some(({ id }) => id === anchor) ? null : 'no such heading';
}

describe('the manual', () => {
  it('lists every page in its index', () => {
    const listed = manual.sections.flatMap(({ pages }) => pages);
    expect(manual.pages.filter((page) => !listed.includes(page)).map(({ name }) => name)).toEqual([]);
  });

  it.each(manual.pages)('starts $name with a title and a summary', ({ markdown }) => {
    expect(markdown).toMatch(/^# .+\n\n[^#|`\n-].*|^# .+\n\n`[^`]/);
  });

  it.each(DOCUMENTS)('has no broken link in %s', (document) => {
    const problems = linksIn(pageAt(document).tokens).map((link) => [link, problemWith(link, document)]);
    expect(problems.filter(([, problem]) => problem)).toEqual([]);
  });

  it.each([
    ['nothing.md', 'no such file'],
    ['sdk.md#nothing', 'no such heading'],
    ['../package.json', 'outside the served manual'],
  ])('would notice the link %s', (link, problem) => expect(problemWith(link, 'docs/README.md')).toBe(problem));

  it('names every command and flag', () => {
    const words = program.commands.flatMap((command) => [
      `\`${command.name()}`,
      ...command.options.map(({ short, long }) => short ?? long!),
    ]);
    expect(words.filter((word) => !textOf('docs/command-line.md').includes(word))).toEqual([]);
  });
});

describe('Markdown', () => {
  const html = (markdown: string): string => renderMarkdown(parsePage('page', markdown)).html;

  it("gives headings GitHub's ids", () => {
    const { headings } = renderMarkdown(parsePage('page', '# T\n## `POST /a_b`, *and* µm?\n## Keys\n## Keys'));
    expect(headings.map(({ id }) => id)).toEqual(['t', 'post-a_b-and-µm', 'keys', 'keys-1']);
  });

  it('shows HTML as text', () => expect(html('<script>1</script>\n\nA <b>tag</b>')).not.toMatch(/<script|<b>/));

  it('points links at the served pages', () => {
    const hrefs = html('[a](sdk.md#calls) [b](./README.md) [c](/llms.md)').match(/href="[^"]*"/g);
    expect(hrefs).toEqual(['href="sdk#calls"', 'href="./"', 'href="/llms.md"']);
  });
});
