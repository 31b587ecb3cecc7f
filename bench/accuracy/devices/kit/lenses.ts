import type { PrintedEye } from '../../content/printed-eye.js';
import type { Report } from '../../content/report.js';
import type { Box, Sheet, TextStyle } from '../../drawing/sheet.js';
import { LENSES, lensRows } from '../../layouts/lens-tables.js';
import { rounded } from '../../random.js';
import { grid, times } from './text.js';

export interface Lens {
  maker: string;
  model: string;
  constantA: number;
  /** Barrett's. */
  factor: number;
}

export const FORMULAS = ['Barrett', 'Barrett', 'SRK/T', 'Haigis', 'Hoffer Q'] as const;
type LensFormula = (typeof FORMULAS)[number];

const MAKERS = ['Optiva', 'Lumeq', 'Veritas'];

export function inventLenses({ random }: Report, count: number): Lens[] {
  return times(count, () => {
    const constantA = rounded(random.around(118.9, 0.3), 1);
    return {
      maker: random.pick(MAKERS),
      model: random.pick(LENSES),
      constantA,
      factor: 1.88 + (constantA - 119) * 0.52,
    };
  });
}

/** As printed, converted from the A constant in the usual way. */
function constantsOf({ constantA, factor }: Lens, formula: LensFormula): Record<string, number> {
  return {
    Barrett: { LF: rounded(factor, 2) },
    'SRK/T': { A: constantA },
    'Hoffer Q': { pACD: rounded(0.58357 * constantA - 63.896, 2) },
    Haigis: { a0: rounded(0.62467 * constantA - 72.434, 2), a1: 0.4, a2: 0.1 },
  }[formula];
}

export function constantTexts({ locale }: Report, lens: Lens, formula: LensFormula, between: string): string[] {
  return Object.entries(constantsOf(lens, formula)).map(([name, value]) => name + between + locale.number(value));
}

/** Rising powers. Barrett's formula is not public, so SRK/T stands in for it. */
export function powerRows(eye: PrintedEye, lens: Lens, formula: LensFormula, count: number): [number, number][] {
  const known = formula === 'Barrett' ? 'SRK/T' : formula;
  return lensRows(eye, known, Object.values(constantsOf(lens, known)), count).toReversed();
}

/** Powers and their refractions, with the middle row marked. Returns the power for emmetropia. */
export function powerTable(
  { locale }: Report,
  sheet: Sheet,
  eye: PrintedEye,
  lens: Lens,
  [x, y, width, height]: Box,
  look: { heads: string[]; count: number; formula?: LensFormula; style?: TextStyle },
): string {
  const rows = powerRows(eye, lens, look.formula ?? 'Barrett', look.count);
  const [step, middle] = [height / (look.count + 1), (look.count - 1) / 2];
  sheet.frame(x, y, width, height);
  sheet.line(x, y + step, x + width, y + step);
  sheet.fill(x + 0.5, y + (middle + 1) * step, width - 1, step, 0.85);
  const texts = [look.heads, ...rows.map((row) => row.map((value) => locale.number(value)))];
  grid(sheet, x + 2, y + step * 0.8, step, [width / 2, width / 2], texts, { align: 'centre', ...look.style });
  const best = rows[middle];
  return locale.number(best ? best[0] + best[1] * 1.45 : null);
}
