import type { Sample } from './generate.js';
import { sumOf, type Tally } from './score.js';

export interface Scored extends Pick<Sample, 'family' | 'medium' | 'language'> {
  tally: Tally;
}

const HEADINGS = [
  'Files',
  'Numbers',
  'Right',
  'Missing',
  'Wrong',
  'Right and confirmed',
  'Wrong and confirmed',
  's a file',
];

/** Markdown, ready for the manual. Heavy damage has a row of its own, and stays out of those by family and language. */
export function summaryOf(scored: Scored[]): string {
  const legible = scored.filter(({ medium }) => medium !== 'heavy');
  const total = sumOf(scored.map(({ tally }) => tally));
  const labels = sumOf(legible.map(({ tally }) => tally));
  const kindOf = ({ medium }: Scored): string =>
    medium === 'text' ? 'PDFs with text' : medium === 'heavy' ? 'pictures, heavy damage' : 'pictures';
  const nonReports = scored.filter(({ family }) => family === 'non-report').length;
  return [
    tableOf('Kind', scored, kindOf),
    tableOf('Medium', scored, ({ medium }) => medium),
    tableOf('Family', legible, ({ family }) => family),
    tableOf('Language', legible, ({ language }) => language),
    `In all: ${total.right} of ${numbersIn(total)} numbers right, ${total.wrong} wrong, ${total.wrongAndConfirmed} wrong and confirmed.`,
    `Labels, without heavy damage: ${labels.labelsRight} right, ${labels.labelsMissing} missing, ${labels.labelsWrong} wrong.`,
    `Taken for a report: ${total.notRefused} of ${nonReports} other papers. Answers other than 200 and 422: ${total.failed}.`,
  ].join('\n\n');
}

function tableOf(title: string, scored: Scored[], groupOf: (plan: Scored) => string): string {
  const groups = [...new Set(scored.map(groupOf))].sort();
  const tallyOf = (group: string): Tally =>
    sumOf(scored.filter((one) => groupOf(one) === group).map(({ tally }) => tally));
  const headings = [title, ...HEADINGS];
  const rows = groups.map((group) => [group, ...cellsOf(tallyOf(group))]);
  const widths = headings.map((heading, column) =>
    Math.max(heading.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  return [headings, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}

function cellsOf(tally: Tally): string[] {
  const { files, right, missing, wrong, confirmed, wrongAndConfirmed, seconds } = tally;
  const numbers = numbersIn(tally);
  const cells = [files, numbers, share(right, numbers), missing, wrong, share(confirmed, right), wrongAndConfirmed];
  return [...cells.map(String), (seconds / files).toFixed(2)];
}

function numbersIn({ right, missing, wrong }: Tally): number {
  return right + missing + wrong;
}

/** Rounded down, so that 100% means all. */
function share(part: number, whole: number): string {
  return whole === 0 ? '0' : `${part} (${(Math.floor((1000 * part) / whole) / 10).toFixed(1)}%)`;
}
