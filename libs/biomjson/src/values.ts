import { acceptedRange, FIELDS, isAccepted, isPosteriorField, LIMITS, type NumberField } from '#biometry';
import { possibleDates } from './dates.js';
import { parseDecimal } from './decimal.js';
import { shortened } from './findings.js';
import { JsonNumber } from './json.js';

/** Why a value cannot be taken. The message continues a sentence that starts with the field's name. */
export class Invalid {
  constructor(readonly message: string) {}
}

export type Convert<Value> = (written: unknown) => Value | Invalid | null;

const NOT_MEASURED = /^(?:[-–—]+|n\/a|null)$/i;
// Control characters other than tab and line ends, and halves of a surrogate pair.
const UNSTORABLE = /(?![\t\n\r])[\p{Cc}\p{Cs}]/gu;
// No language has these, and normalising them takes quadratic time.
const ACCENT_PILE = /\p{M}{30}/u;
const UNIT_SPELLINGS = { mm: /mm$/i, D: /(?:d|dpt)$/i, '°': /(?:[°º]|deg)$/i, µm: /[µμu]m$/i, '': /$/ };

export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'string' && value.trim() === '');
}

/** "Right Eye", "rightEye" and "right_eye" are one name. */
export function looseName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

export const asNotes: Convert<string> = (written) => {
  if (typeof written !== 'string') return new Invalid('must be text, in quotes.');
  const text = written.replace(UNSTORABLE, '');
  return (ACCENT_PILE.test(text) ? text : text.normalize('NFC')).trim() || null;
};

export const asText: Convert<string> = (written) =>
  typeof written === 'string' && written.length > LIMITS.textCharacters
    ? new Invalid(`is longer than ${LIMITS.textCharacters} characters. Shorten it.`)
    : asNotes(written);

/** A numeric id keeps every digit. One like 1.23E+15 has lost some already. */
export const asId: Convert<string> = (written) => {
  if (typeof written !== 'number' && !(written instanceof JsonNumber)) return asText(written);
  const digits = /^(\d+)(?:\.0+)?$/.exec(written instanceof JsonNumber ? written.text : String(written))?.[1];
  return digits
    ? asText(digits)
    : new Invalid(`is ${quoted(written)}, which may have lost digits. Put the whole id in quotes.`);
};

export function asOneOf<Choice extends string>(choices: readonly Choice[]): Convert<Choice> {
  const byName = new Map(choices.map((choice) => [looseName(choice), choice]));
  return (written) => {
    if (isNotMeasured(written)) return null;
    const choice = typeof written === 'string' ? byName.get(looseName(written)) : undefined;
    return choice ?? new Invalid(`is ${quoted(written)}, but must be one of: ${choices.join(', ')}.`);
  };
}

export const asDate: Convert<string> = (written) => {
  if (isNotMeasured(written)) return null;
  const dates = typeof written === 'string' || typeof written === 'number' ? possibleDates(String(written)) : [];
  if (dates.length > 1) return new Invalid(`is ${quoted(written)}, which is ambiguous. Write ${dates.join(' or ')}.`);
  return dates[0] ?? new Invalid(`is ${quoted(written)}, which is no date. Write it as YYYY-MM-DD.`);
};

/** Local midnight saved as UTC ("1965-04-02T23:00:00Z") may be the day before the birthday. */
export const asBirthDate: Convert<string> = (written) =>
  typeof written === 'string' && /^[\d-]{10}T(?!00:00)[\d:.]+Z$/i.test(written.trim())
    ? new Invalid(`is ${quoted(written)}, whose day depends on the time zone. Write it as YYYY-MM-DD.`)
    : asDate(written);

/** Any number, in range or not. As text it may carry the field's own unit, and no other. */
export function asNumber(field: NumberField): Convert<number> {
  return (written) => {
    if (isNotMeasured(written)) return null;
    const value =
      typeof written === 'string'
        ? parseDecimal(written.trim().replace(UNIT_SPELLINGS[FIELDS[field].unit], ''))
        : plainNumber(written);
    return value ?? new Invalid(`is ${quoted(written)}, but must be a number within ${acceptedRange(field)}, or null.`);
  };
}

export function asAcceptedNumber(field: NumberField): Convert<number> {
  const convert = asNumber(field);
  return (written) => {
    const value = convert(written);
    if (typeof value !== 'number' || isAccepted(field, value)) return value;
    if (isPosteriorField(field) && isAccepted(field, -value)) {
      return new Invalid(`is ${value}, but must be positive. Leave out the minus sign.`);
    }
    const kind = FIELDS[field].decimals === 0 ? 'a whole number ' : '';
    return new Invalid(`is ${value}, but must be ${kind}within ${acceptedRange(field)}. Check it against the report.`);
  };
}

export function plainNumber(written: unknown): number | null {
  const value = written instanceof JsonNumber ? written.toJSON() : written;
  return typeof value === 'number' && Number.isFinite(value) ? value + 0 : null;
}

export function quoted(written: unknown): string {
  if (typeof written === 'string') return JSON.stringify(shortened(written));
  if (written instanceof JsonNumber) return shortened(written.text);
  if (typeof written === 'number' || typeof written === 'boolean') return String(written);
  return Array.isArray(written) ? 'a list' : 'an object';
}

function isNotMeasured(written: unknown): boolean {
  return typeof written === 'string' && NOT_MEASURED.test(written.trim());
}
