import { predictRefraction, USUAL_VERTEX_MM, type Formula } from '#readers';
import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Sheet } from '../drawing/sheet.js';
import { rounded } from '../random.js';
import { SMALL, table } from './parts.js';

type Constant = [label: string, usual: number, spread: number, decimals: number];

export const LENSES = ['Aurel 1P', 'Clarix T3', 'Novum 60', 'Serena HD'];
const CONSTANTS: Record<string, Constant[]> = {
  'SRK/T': [['A const:', 118.9, 0.15, 1]],
  'Hoffer Q': [['pACD:', 5.6, 0.15, 2]],
  Haigis: [
    ['a0:', 1.4, 0.1, 2],
    ['a1:', 0.4, 0, 2],
    ['a2:', 0.1, 0, 2],
  ],
  'Holladay 2': [['ACD:', 5.4, 0.15, 3]],
  Barrett: [['LF:', 1.9, 0.15, 2]],
};
const PUBLIC: Formula[] = ['SRK/T', 'Hoffer Q', 'Haigis'];
const POWERS = Array.from({ length: 111 }, (_, step) => step / 2 - 15);

/** Tables 125 wide and 115 high, two abreast, whose powers look like AL and whose constants look like ACD. */
export function lensTables(report: Report, sheet: Sheet, eye: PrintedEye, x: number, y: number, count = 2): void {
  const { locale, random } = report;
  const names = [random.pick(PUBLIC), 'Holladay 2', random.pick(PUBLIC), 'Barrett'];
  names.slice(0, count).forEach((name, index) => {
    const [left, top] = [x + (index % 2) * 128, y + Math.floor(index / 2) * 120];
    const constants = (CONSTANTS[name] ?? []).map(([label, usual, spread, decimals]) => {
      const value = rounded(random.around(usual, spread), decimals);
      return { value, text: `${label} ${locale.number(value, decimals)}` };
    });
    sheet.frame(left, top, 123, 114);
    sheet.rows(left + 5, top + 12, 11, [
      [[random.pick(LENSES), 115, { bold: true, size: 8 }]],
      [[name, 115, SMALL]],
      [[constants.map(({ text }) => text).join(' '), 118, SMALL]],
    ]);
    // A formula that is not public gets the refractions of another, which are as near as a real one's would be.
    const formula = PUBLIC.find((known) => known === name);
    const values = formula ? constants.map(({ value }) => value) : [random.around(119, 0.2)];
    const rows = lensRows(eye, formula ?? 'SRK/T', values).map(([power, refraction]) => [
      locale.number(power),
      locale.signed(refraction),
    ]);
    sheet.rows(left + 5, top + 50, 11.5, table([57, 57], [['IOL (D)', 'Ref (D)'], ...rows]), {
      size: 8,
      align: 'centre',
    });
  });
}

/** Falling powers around the one that leaves no refraction. */
export function lensRows(
  eye: PrintedEye,
  formula: Formula,
  constants: number[],
  count = 5,
): [power: number, refraction: number][] {
  const [length, radius, depth] = [eye.peek('AL'), eye.meanRadius(), eye.peek('ACD')];
  if (length === null || radius === null || (formula === 'Haigis' && depth === null)) return [];
  const model = { length, radius, depth: depth ?? 0, vertex: USUAL_VERTEX_MM };
  const refractionOf = (power: number): number => predictRefraction(formula, constants, model, power);
  const middle = POWERS.find((power) => refractionOf(power) < 0) ?? 0;
  const powers = Array.from({ length: count }, (_, row) => middle + (count - 1) / 4 - row / 2);
  return powers.map((power) => [power, refractionOf(power)]);
}
