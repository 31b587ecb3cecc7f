import { distinct, minBy } from '../lists.js';
import type { DateParser } from '../plugin.js';
import { fold } from '../vocabulary/lookup.js';

/** The first letters of each month in English, German, Portuguese, Spanish, French and Italian. */
const MONTHS = [
  'jan|ene|gen',
  'feb|fev',
  'mar|mrz',
  'apr|abr|avr',
  'may|mai|mag',
  'jun|juin|giu',
  'jul|juil|lug',
  'aug|ago|aou',
  'sep|set',
  'oct|okt|out|ott',
  'nov',
  'dec|dez|dic',
  // OCR puts a zero for an O among digits.
].map((stems) => new RegExp(`^(${stems.replaceAll('o', '[o0]')})`));
const MONTH = String.raw`(?:${MONTHS.map(({ source }) => source.slice(2, -1)).join('|')})(?:[a-z]|0(?=[a-z/]))*`;

// A time of day may follow without a space, since OCR drops them.
const END = String.raw`(?=\d\d?:\d\d|(?![.,]?\d))`;
const YEAR_FIRST = new RegExp(String.raw`(?<!\d)((?:19|20)\d\d) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)${END}`);
const YEAR_LAST = new RegExp(String.raw`(?<![\d.])(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?((?:19|20)\d\d|\d\d)${END}`);
const DAY_THEN_NAME = new RegExp(
  String.raw`(?<!\d)(\d\d?)(?:st|nd|rd|th|er)?[ ./-]*(?:de )?(${MONTH})[ .,/-]*(?:de )?(\d{4}|\d\d)${END}`,
);
const NAME_THEN_DAY = new RegExp(String.raw`(?<![a-z])(${MONTH})[ ./-]*(\d\d?)(?:st|nd|rd|th)?[ .,/-]+(\d{4})${END}`);
const YEAR_THEN_NAME = new RegExp(String.raw`(?<!\d)(\d{4})[ ./-]*(${MONTH})[ ./-]*(\d\d?)${END}`);
const ANY_DATE = new RegExp(
  [YEAR_FIRST, DAY_THEN_NAME, NAME_THEN_DAY, YEAR_THEN_NAME].map(({ source }) => source).join('|') +
    String.raw`|(?<![\d.])\d\d? ?(?<sign>[-/.]) ?\d\d? ?\k<sign> ?(?:(?:19|20)\d\d|\d\d)${END}`,
  'g',
);
/** A two-digit year from here on is of the last century, even for an examination. */
const FIRST_YEAR_OF_LAST_CENTURY = 70;

const builtInDateParser: DateParser = {
  name: 'built-in',
  weigh: (text) => (datesIn(text).length > 0 ? 1 : null),
  parse(text, otherDates) {
    const plain = fold(text);
    const [, year, month, day] = YEAR_FIRST.exec(plain) ?? [];
    if (year) return toIso(year, Number(month), day);
    const named = DAY_THEN_NAME.exec(plain);
    if (named) return toIso(named[3], monthNumber(named[2]), named[1]);
    const american = NAME_THEN_DAY.exec(plain);
    if (american) return toIso(american[3], monthNumber(american[1]), american[2]);
    const sortable = YEAR_THEN_NAME.exec(plain);
    return sortable ? toIso(sortable[1], monthNumber(sortable[2]), sortable[3]) : parseYearLast(plain, otherDates);
  },
};

/** The dates in a text, as printed but folded. */
export function datesIn(text: string): string[] {
  return /\d/.test(text) ? (fold(text).match(ANY_DATE) ?? []) : [];
}

/** Captions such as "(mm/dd/yyyy)". */
export function dateFormatsIn(text: string): string[] {
  return text.toLowerCase().match(/\b(mm\/dd|dd\/mm|jj\/mm|gg\/mm)\/[ya]{2,4}\b/g) ?? [];
}

/** Every ISO date that `text` could mean, according to the parser that fits it best. */
export function parseDate(
  text: string,
  otherDates: string[],
  parsers: DateParser[],
  onFailure: (parser: string) => void,
): string[] {
  const answers = [...parsers, builtInDateParser].flatMap((parser) => {
    try {
      const weight = parser.weigh(text) ?? null;
      return weight === null ? [] : [{ weight, dates: parser.parse(text, otherDates).filter(isIsoDate) }];
    } catch {
      onFailure(parser.name);
      return [];
    }
  });
  return distinct(minBy(answers, ({ weight }) => -weight)?.dates ?? []);
}

function isIsoDate(date: string): boolean {
  const [year, month, day] = date.split('-');
  return toIso(year, Number(month), day)[0] === date;
}

/** The order follows the computer's locale, not the report's language, so only other dates can settle it. */
function parseYearLast(plain: string, otherDates: string[]): string[] {
  const [, first, sign, second, year] = YEAR_LAST.exec(plain) ?? [];
  const [dayFirst, monthFirst] = [toIso(year, Number(second), first), toIso(year, Number(first), second)];
  if (dayFirst.length === 0 || monthFirst.length === 0) return [...dayFirst, ...monthFirst];
  const formats = distinct(otherDates.flatMap(dateFormatsIn).map((format) => format.startsWith('mm')));
  if (formats.length === 1) return formats[0] ? monthFirst : dayFirst;
  const alike = otherDates.map((date) => YEAR_LAST.exec(date)).filter((parts) => parts?.[2] === sign);
  const showsDayFirst = alike.some(
    (parts) => Number(parts?.[1]) > 12 && Number(parts?.[1]) <= 31 && Number(parts?.[3]) <= 12,
  );
  const showsMonthFirst = alike.some(
    (parts) => Number(parts?.[3]) > 12 && Number(parts?.[3]) <= 31 && Number(parts?.[1]) <= 12,
  );
  // No locale writes the month first between full stops.
  if (sign === '.' && !showsMonthFirst) return dayFirst;
  if (showsDayFirst !== showsMonthFirst) return showsDayFirst ? dayFirst : monthFirst;
  return [...dayFirst, ...monthFirst];
}

function monthNumber(name = ''): number {
  return MONTHS.findIndex((stems) => stems.test(name)) + 1;
}

function toIso(year: string | undefined, month: number, day: string | undefined): string[] {
  if (!year) return [];
  const century = year.length > 2 ? 0 : Number(year) < FIRST_YEAR_OF_LAST_CENTURY ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), month - 1, Number(day)));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === Number(day);
  return exists ? [date.toISOString().slice(0, 10)] : [];
}
