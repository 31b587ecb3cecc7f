import type { Rect } from '#pages';
import { minBy, unanimous } from '../lists.js';
import { around, bottomOf, centreX, gapX, gapY } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { after, type Token } from '../text/tokens.js';
import { fold } from '../vocabulary/lookup.js';
import { USUAL_VERTEX_MM, type Formula } from './formulas.js';

/** What a table says, as far as it can be worked out again. */
export interface LensCalculation {
  formula: Formula;
  /** The page names the formula. Otherwise only its constant suggests it. */
  isNamed: boolean;
  constants: number[];
  vertex: number;
  rows: { power: number; refraction: number; decimals: number }[];
}

export interface LensTable {
  rect: Rect;
  first: Token;
  /** Null where the formula is not public, or its constants were not read. */
  calculation: LensCalculation | null;
}

type Pair = [power: Token, refraction: Token];

const MIN_ROWS = 3;
/** In heights of the text. */
const REACH = { row: 3, aside: 5, above: 11, below: 4 };

const NUMBER = String.raw`([+-]? ?\d{1,3}[.,] ?\d+)`;
const constant = (label: string): RegExp => new RegExp(String.raw`(?:${label})[^\d+-]{0,12}?${NUMBER}`, 'g');
const FORMULAS: Record<Formula, { name: RegExp; constants: RegExp[]; range: [number, number] }> = {
  'SRK/T': {
    name: /srk\S{0,3} ?\/? ?t\b/,
    constants: [constant(String.raw`[ck]onst\w*(?:-a)?|\ba ?[:=]`)],
    range: [110, 125],
  },
  Haigis: {
    name: /haigis/,
    constants: ['a[0o]', 'a[1l]', 'a2'].map((label) => constant(`${label}(?![\\d.,])`)),
    range: [-5, 5],
  },
  'Hoffer Q': { name: /hoffer/, constants: [constant('acd')], range: [2, 8] },
};
/** Formulas that are not public, and the public ones' variants for long eyes, total power or laser surgery. */
const UNKNOWN_FORMULA =
  /barrett|holladay|olsen|kane|rbf|shammas|masket|evo\b|srk\S? ?-?(?:i[il1]|2)|haigis\S? ?-? ?l\b|\bqst\b|\bw-?k\b|wang|adjust|double.?k/;

/** Columns of lens powers, in steps of a half, each beside the refraction that it would leave. */
export function findLensTables(sheet: Sheet): LensTable[] {
  const columns: Pair[][] = [];
  for (const pair of sheet.tokens.flatMap(pairAt)) {
    const [power] = pair;
    const column = columns.findLast((pairs) => {
      const [last] = pairs.at(-1) as Pair;
      const isBelow = gapX(last.rect, power.rect) < 0 && gapY(last.rect, power.rect) < REACH.row * power.rect.height;
      return isBelow && [0.5, 1].includes(Math.abs(last.value - power.value));
    });
    if (column) column.push(pair);
    else columns.push([pair]);
  }
  const tables = columns
    .filter((pairs) => pairs.length >= MIN_ROWS)
    .map((pairs) => ({ pairs, rect: around(pairs.flat()) }));
  const rects = tables.map(({ rect }) => rect);
  const textsAt = (side: 'above' | 'below'): string[] =>
    tables.map(({ rect, pairs }) => textBy(rect, side, pairs[0]![0].rect.height, rects, sheet));
  // One report prints formulas over all its tables or under all of them, and constants likewise.
  const [above, below] = [textsAt('above'), textsAt('below')];
  const [head = '', foot = ''] = [above[0], below[0]];
  const isSplit = !givesConstant(head) && givesConstant(foot);
  const texts = namesLens(head) ? above.map((text, at) => (isSplit ? `${text} ${below[at]}` : text)) : below;
  const page = tables.length > 0 ? fold(sheet.text) : '';
  return tables.map(({ pairs, rect }, at) => ({
    rect,
    first: pairs[0]![0],
    calculation: calculationOf(pairs, texts[at]!, page),
  }));
}

export const isLensRow = (power: Token): boolean => pairAt(power).length > 0;

function pairAt(power: Token): Pair[] {
  if (power.kind !== 'number' || power.decimals === 0 || !Number.isInteger(2 * power.value)) return [];
  const next = after(power, after(power)?.unit === 'D' ? 2 : 1);
  return next?.kind === 'number' && next.decimals > 0 && Math.abs(next.value) < 8 ? [[power, next]] : [];
}

const givesConstant = (text: string): boolean =>
  /\b[ls]f ?[:=]/.test(text) || Object.values(FORMULAS).some(({ constants: [first] }) => text.search(first!) >= 0);

const namesLens = (text: string): boolean =>
  UNKNOWN_FORMULA.test(text) || givesConstant(text) || Object.values(FORMULAS).some(({ name }) => name.test(text));

/** The words on one side of a table, up to the next table, that are nearer to it than to those beside it. */
function textBy(table: Rect, side: 'above' | 'below', height: number, all: Rect[], { rows }: Sheet): string {
  const stacked = all.filter((other) => other !== table && gapX(other, table) < 0);
  const [top, bottom] =
    side === 'above'
      ? [Math.max(table.y - REACH.above * height, ...stacked.map(bottomOf).filter((y) => y < table.y)), table.y]
      : [bottomOf(table), bottomOf(table) + REACH.below * height];
  const level = all.filter((other) => gapY(other, table) < 0);
  const isOurs = (rect: Rect): boolean =>
    gapX(rect, table) < REACH.aside * height &&
    minBy(level, (other) => Math.abs(centreX(other) - centreX(rect))) === table;
  const words = rows.filter(({ y }) => y > top && y < bottom).flatMap((row) => row.words.map(({ word }) => word));
  return fold(words.flatMap(({ text, rect }) => (isOurs(rect) ? text : [])).join(' '));
}

function calculationOf(pairs: Pair[], text: string, page: string): LensCalculation | null {
  const names = Object.keys(FORMULAS) as Formula[];
  const namedIn = (where: string): Formula[] => names.filter((formula) => FORMULAS[formula].name.test(where));
  // A page of one formula names it once, in its header.
  const scope = namedIn(text).length > 0 || UNKNOWN_FORMULA.test(text) ? text : page;
  if (UNKNOWN_FORMULA.test(scope)) return null;
  const named = unanimous(namedIn(scope));
  const vertex = Number(
    /\b(?:c?vd|hsa|vertex)\W{1,3}(\d\d(?:[.,]\d+)?)/.exec(page)?.[1]?.replace(',', '.') ?? USUAL_VERTEX_MM,
  );
  for (const formula of named ? [named] : names) {
    const { constants: patterns, range } = FORMULAS[formula];
    const constants = patterns.map((pattern) =>
      Number([...text.matchAll(pattern)].at(-1)?.[1]?.replace(',', '.').replaceAll(' ', '')),
    );
    if (!constants.every((value) => value > range[0] && value < range[1])) continue;
    const rows = pairs.map(([power, refraction]) => ({
      power: power.value,
      refraction: refraction.value,
      decimals: refraction.decimals,
    }));
    return { formula, isNamed: named !== null, constants, vertex, rows };
  }
  return null;
}
