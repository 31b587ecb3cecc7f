import { FIELDS, isAccepted } from '#biometry';
import type { Page } from '#pages';
import type { Reading } from '../values/reading.js';
import { isField } from '../quantities.js';
import { fold } from '../vocabulary/lookup.js';

const digitsOf = (text: string): string => text.replace(/\D/g, '');

/** The number that the second recogniser sees where `reading` stands, or null if it sees none of that form. */
export async function secondReading(page: Page, reading: Reading): Promise<number | null> {
  const { value, field, token, alternatives = [] } = reading;
  const numbers = fold((await page.secondOpinion(reading.rect)) ?? '').match(/\d+(?:[ .,:_]{1,3}\d+)?/g) ?? [];
  const decimals = isField(field) ? FIELDS[field].decimals : field.endsWith('axis') ? 0 : 2;
  const printed = token ? digitsOf(token.text) : digitsOf(value.toFixed(decimals));

  if (decimals === 0 && (!token || token.decimals === 0)) {
    const seen = numbers.filter((text) => /^\d+$/.test(text)).map(Number);
    const known = [value, ...alternatives].find((candidate) => seen.includes(candidate));
    if (known !== undefined) return known;
    const [only] = seen;
    if (only === undefined || numbers.length > 1) return null;
    const isRival =
      String(only).length === String(value).length || (String(only).endsWith(String(value)) && only > value);
    return isRival && (!isField(field) || isAccepted(field, only)) ? only : null;
  }
  // Either recogniser may lose the decimal point, and within a field's range the digits allow only one place for it.
  if (numbers.some((text) => digitsOf(text) === printed || Number(text.replace(',', '.')) === value)) return value;
  const whole = numbers.find(
    (text) => new RegExp(`^\\d+[.,]\\d{${decimals}}$`).test(text) && digitsOf(text).startsWith(printed),
  );
  if (whole && token && token.decimals > 0) return Number(whole.replace(',', '.'));
  const rival = numbers.map(digitsOf).find((digits) => digits.length === printed.length);
  if (rival === undefined || Number(printed) === 0) return null;
  const other = Number(((value * Number(rival)) / Number(printed)).toFixed(decimals));
  return !isField(field) || isAccepted(field, other) ? other : null;
}
