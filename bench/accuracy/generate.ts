import type { Measurements } from '#biometry';
import { settleDateOrder } from './content/exam.js';
import { Report } from './content/report.js';
import { LANGUAGES, type Language } from './content/vocabulary.js';
import { damaged, DAMAGES, type Damage, type ReportFile } from './damage/index.js';
import { DEVICE_FAMILIES, type DeviceFamily } from './devices/index.js';
import { deviceFile } from './devices/kit/files.js';
import { Printer } from './drawing/printer.js';
import type { Sheet } from './drawing/sheet.js';
import { TYPEFACE_NAMES } from './drawing/typefaces.js';
import { coverSheet, FAMILIES, type Family } from './layouts/index.js';
import { Random } from './random.js';

export type Medium = 'text' | Damage;

export interface Plan<Name extends string = Family> {
  seed: number;
  family: Name;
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
const DEVICE_FAMILY_NAMES = Object.keys(DEVICE_FAMILIES) as DeviceFamily[];
const SCANS: Damage[] = ['skew', 'turned', 'blur', 'noise', 'shade', 'photo', 'photo'];
const SCAN_SHARE = 0.25;
/** A clinic's record system may keep only a picture of a PDF that had text. */
const TEXT_SHARE = 0.8;
/** Keeps the devices' patients apart from those of the first list. */
const DEVICE_SEEDS_FROM = 1_000_000;

/** The three lists have 15, 16 and 7 entries, so any 240 seeds in a row give every family in every medium. */
export function planOf(seed: number): Plan {
  const inTurn = <Item>(items: readonly Item[]): Item => items[seed % items.length] as Item;
  return { seed, family: inTurn(FAMILY_NAMES), medium: inTurn(MEDIA), language: inTurn(LANGUAGES) };
}

function nameOf({ seed, family, language, medium }: Plan<string>): string {
  return [String(seed).padStart(4, '0'), family, language, medium].join('_');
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
  const name = nameOf(plan);
  if (plan.medium === 'text') return { ...plan, name, truth, extension: 'pdf', bytes: pdf };
  return { ...plan, name, truth, ...(await damaged(pdf, plan.medium, new Random(~plan.seed))) };
}

/** The second list, whose families follow real pages. They go round by seed. */
export function devicePlanOf(seed: number): Plan<DeviceFamily> {
  const family = DEVICE_FAMILY_NAMES[seed % DEVICE_FAMILY_NAMES.length] as DeviceFamily;
  const { languages, picture, textShare = picture ? 0 : TEXT_SHARE } = DEVICE_FAMILIES[family];
  const random = new Random(~seed - DEVICE_SEEDS_FROM);
  const scan = random.chance(SCAN_SHARE) ? random.pick(SCANS) : null;
  const language = random.pick(languages);
  return { seed, family, medium: scan ?? (random.chance(textShare) ? 'text' : 'clean'), language };
}

export async function generateDevice(plan: Plan<DeviceFamily>): Promise<Sample> {
  const device = DEVICE_FAMILIES[plan.family];
  const random = new Random(DEVICE_SEEDS_FROM + plan.seed);
  const withChinese = plan.language === 'zh' || device.hidesChinese === true;
  const printer = await Printer.open(random, random.pick(device.typefaces), withChinese, random.between(0.93, 1.05));
  const report = new Report(random, plan.language);
  report.locale.adopt({ comma: false, micron: 'µm', gap: '---' });
  settleDateOrder(report.exam);
  await device.draw(report, printer, plan.medium);
  const file = await deviceFile(await printer.finish(), device.picture, plan.medium, random);
  return { ...plan, name: nameOf(plan), truth: report.truth(), ...file };
}
