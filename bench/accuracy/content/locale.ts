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

/** How one clinic's computer writes words, numbers and dates. */
export class Locale {
  readonly dioptre: string;
  readonly micron: string;
  /** What stands where a value could not be measured. */
  readonly gap: string;
  private readonly comma: boolean;
  private readonly dateOrder: string;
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
    return this.dateOrder.replace('Y', year).replace('M', month).replace('D', day);
  }
}
