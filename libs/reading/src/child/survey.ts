import { BiomError } from '#biometry';
import type { Page, PagedDocument, Word } from '#pages';
import { datesIn, parseDate, readReport, type Plugin } from '#readers';
import type { Survey } from '../protocol.js';

const MAX_TEXT_LENGTH = 200_000;

export async function survey(document: PagedDocument, plugins: Plugin[]): Promise<Survey> {
  // With the words of the pictures that were read.
  const views = new Set<Page>();
  // First, since its second opinions need a page's pixels, which go when the next page is read.
  const biometry = await readReport(document, plugins, (page) => views.add(page)).catch((error: unknown) => {
    if (error instanceof BiomError && error.code === 'MULTIPLE_PATIENTS') return { refusal: error.toBody() };
    throw error;
  });
  const pages: string[] = [];
  for (let number = 1; number <= document.pageCount; number++) {
    const read = [...views].filter((view) => view.number === number);
    pages.push(...(read.length > 0 ? read : [await document.page(number)]).map(({ words }) => linesOf(words)));
  }
  const text = pages.join('\n\n').slice(0, MAX_TEXT_LENGTH);
  return { pageCount: document.pageCount, text, date: firstCertainDate(text, plugins), biometry };
}

function linesOf(words: Word[]): string {
  const middle = ({ rect }: Word): number => rect.y + rect.height / 2;
  const lines: Word[][] = [];
  for (const word of words.toSorted((a, b) => middle(a) - middle(b))) {
    const first = lines.at(-1)?.[0];
    if (first && middle(word) - middle(first) < Math.min(word.rect.height, first.rect.height) / 2)
      lines.at(-1)!.push(word);
    else lines.push([word]);
  }
  const textOf = (line: Word[]): string =>
    line
      .sort((a, b) => a.rect.x - b.rect.x)
      .map(({ text }) => text)
      .join(' ');
  return lines.map(textOf).join('\n');
}

const MAX_DATES = 200;
/** An older date on a clinic's paper is far more likely to be a birth date. */
const MAX_AGE_YEARS = 30;

function firstCertainDate(text: string, plugins: Plugin[]): string | null {
  const printed = datesIn(text).slice(0, MAX_DATES);
  const parsers = plugins.flatMap(({ dateParsers }) => dateParsers ?? []);
  const [today, earliest] = [new Date().toISOString(), String(new Date().getFullYear() - MAX_AGE_YEARS)];
  for (const candidate of printed) {
    const [date, other] = parseDate(candidate, printed, parsers, () => undefined);
    if (date && !other && date >= earliest && date <= today) return date;
  }
  return null;
}
