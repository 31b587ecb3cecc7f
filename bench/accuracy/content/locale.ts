import type { Random } from '../random.js';
import { translate, type Language, type Term } from './vocabulary.js';

const DATE_ORDERS: Record<Language, string[]> = {
  en: ['M/D/Y', 'D/M/Y', 'Y-M-D'],
  de: ['D.M.Y'],
  pt: ['D/M/Y', 'D-M-Y'],
  es: ['D/M/Y'],
  fr: ['D/M/Y', 'D.M.Y'],
  it: ['D/M/Y'],
  zh: ['Y-M-D', 'Y/M/D'],
};

interface Habits {
  dioptre: string;
  micron: string;
  gap: string;
  comma: boolean;
  /** Y, M and D are digits; B is the month's name, and b its first three letters. */
  dateOrder: string;
}

/** How one clinic's computer writes words, numbers and dates. */
export class Locale {
  readonly dioptre: string;
  readonly micron: string;
  /** What stands where a value could not be measured. */
  readonly gap: string;
  private readonly comma: boolean;
  readonly dateOrder: string;
  private readonly colon: string;

  constructor(
    readonly language: Language,
    random: Random,
  ) {
    this.comma = language !== 'en' && language !== 'zh' && random.chance(0.65);
    this.dateOrder = random.pick(DATE_ORDERS[language]);
    this.dioptre = language === 'de' && random.chance(0.6) ? 'dpt' : 'D';
    this.micron = random.pick(['µm', 'µm', 'μm', 'um']);
    this.gap = random.pick(['---', '---', '-', '']);
    this.colon = language === 'zh' ? random.pick(['：', ':']) : language === 'fr' ? random.pick([' :', ':']) : ':';
  }

  /** For a device that writes in its own way, whatever the computer's settings. */
  adopt(habits: Partial<Habits>): void {
    Object.assign(this, habits);
  }

  word(term: Term): string {
    return translate(term, this.language);
  }

  label(term: Term): string {
    return this.word(term) + this.colon;
  }

  number(value: number | null, decimals = 2): string {
    return value === null ? this.gap : value.toFixed(decimals).replace('.', this.comma ? ',' : '.');
  }

  /** With its unit, unless there is no value. */
  amount(value: number | null, decimals: number, unit: string): string {
    return value === null ? this.gap : `${this.number(value, decimals)}${unit === '°' ? '' : ' '}${unit}`.trim();
  }

  signed(value: number, decimals = 2): string {
    return (value >= 0 ? '+' : '') + this.number(value, decimals);
  }

  date(iso: string): string {
    const [year = '', month = '', day = ''] = iso.split('-');
    const name = new Date(iso).toLocaleString(this.language, { month: 'long', timeZone: 'UTC' });
    const B = name.charAt(0).toUpperCase() + name.slice(1);
    const parts: Record<string, string> = { Y: year, M: month, D: day, B, b: B.slice(0, 3) };
    return this.dateOrder.replace(/\w/g, (letter) => parts[letter] ?? letter);
  }
}
