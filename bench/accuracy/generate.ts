import type { Measurements } from '#biometry';
import { Report } from './content/report.js';
import { LANGUAGES, type Language } from './content/vocabulary.js';
import { damaged, DAMAGES, type Damage, type ReportFile } from './damage/index.js';
import { Printer } from './drawing/printer.js';
import type { Sheet } from './drawing/sheet.js';
import { TYPEFACE_NAMES } from './drawing/typefaces.js';
import { coverSheet, FAMILIES, type Family } from './layouts/index.js';
import { Random } from './random.js';

export type Medium = 'text' | Damage;

export interface Plan {
  seed: number;
  family: Family;
  medium: Medium;
  language: Language;
}

export interface Sample extends ReportFile {
  name: string;
  family: string;
  medium: Medium;
  language: string;
  /** Null for a paper that is no report, or that holds two patients. */
  truth: Measurements | null;
}

const FAMILY_NAMES = Object.keys(FAMILIES) as Family[];
const MEDIA: Medium[] = [...Array<Medium>(5).fill('text'), ...DAMAGES];
const COVER_SHEET_SHARE = 0.08;

/** The three lists have 15, 16 and 7 entries, so any 240 seeds in a row give every family in every medium. */
export function planOf(seed: number): Plan {
  const inTurn = <Item>(items: readonly Item[]): Item => items[seed % items.length] as Item;
  return { seed, family: inTurn(FAMILY_NAMES), medium: inTurn(MEDIA), language: inTurn(LANGUAGES) };
}

/** The undamaged report. */
export async function print(plan: Plan): Promise<{ pdf: Uint8Array; sheets: Sheet[]; truth: Measurements | null }> {
  const random = new Random(plan.seed);
  const printer = await Printer.open(random, random.pick(TYPEFACE_NAMES), plan.language === 'zh');
  const report = new Report(random, plan.language);
  if (random.chance(COVER_SHEET_SHARE)) coverSheet(report, printer);
  FAMILIES[plan.family](report, printer);
  const truth = plan.family === 'non-report' ? null : report.truth();
  return { pdf: await printer.finish(), sheets: printer.sheets, truth };
}

export async function generate(plan: Plan): Promise<Sample> {
  const { pdf, truth } = await print(plan);
  const name = [String(plan.seed).padStart(4, '0'), plan.family, plan.language, plan.medium].join('_');
  if (plan.medium === 'text') return { ...plan, name, truth, extension: 'pdf', bytes: pdf };
  return { ...plan, name, truth, ...(await damaged(pdf, plan.medium, new Random(~plan.seed))) };
}
