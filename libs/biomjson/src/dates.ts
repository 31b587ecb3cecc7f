const LANGUAGES = ['en', 'de', 'pt', 'es', 'fr', 'it'];
const YEARS = { min: 1850, max: 2199 };
const MAX_LENGTH = 64;

const TIME_OF_DAY = /(?:t|,? +)\d{1,2}:\d{2}(?::\d{2}(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d{2}:?\d{2})?$/;
const FILLER = /^(?:st|nd|rd|th|of|de|del|er|o|年|月|日)$/;

let monthNames: string[][] | undefined;

/** Every ISO date that the text can mean: none if it is no date, two if day and month could be either way round. */
export function possibleDates(text: string): string[] {
  if (text.length > MAX_LENGTH) return [];
  const plain = withoutAccents(text.trim())
    .replace(TIME_OF_DAY, '')
    .replace(/^(\d{4})(\d{2})(\d{2})$/, '$1-$2-$3');
  const parts = (plain.match(/\d+|\p{L}+/gu) ?? []).filter((part) => !FILLER.test(part));
  if (parts.length !== 3) return [];
  const [a = '', b = '', c = ''] = parts;
  const readings = /^\d{4}$/.test(a) ? [isoDate(a, b, c)] : [isoDate(c, b, a), isoDate(c, a, b)];
  return [...new Set(readings.filter((date) => date !== null))];
}

function isoDate(year: string, month: string, day: string): string | null {
  if (!/^\d{4}$/.test(year) || !/^\d{1,2}$/.test(day) || +year < YEARS.min || +year > YEARS.max) return null;
  const monthIndex = /^\d{1,2}$/.test(month) ? +month - 1 : monthIndexOf(month);
  const date = new Date(Date.UTC(+year, monthIndex, +day));
  return date.getUTCMonth() === monthIndex ? date.toISOString().slice(0, 10) : null;
}

/** -1 unless the word starts the name of exactly one month: French "jui" could be June or July. */
function monthIndexOf(word: string): number {
  monthNames ??= Array.from({ length: 12 }, (_, month) =>
    LANGUAGES.map((language) =>
      withoutAccents(new Date(Date.UTC(2000, month)).toLocaleString(language, { month: 'long', timeZone: 'UTC' })),
    ),
  );
  const fits = monthNames.map((names) => word.length >= 3 && names.some((name) => name.startsWith(word)));
  return fits.indexOf(true) === fits.lastIndexOf(true) ? fits.indexOf(true) : -1;
}

function withoutAccents(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}
