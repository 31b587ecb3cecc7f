import { BiomError, EYE_LABELS, EYES, type EyeSide } from '#biometry';
import type { ExportNode } from '#pages';
import type { Remarks, StatedValues } from '../evidence/stated-values.js';
import type { Quantity } from '../quantities.js';
import { personIn, type ExportContents, type Measurement } from './contents.js';
import { childrenCalled, keyOf, textIn } from './nodes.js';
import { addNumber, numberIn, type ExportedNumber } from './numbers.js';

// Only the first column of an eye's readings names the eye, so the others go by their position after it.

const K_COLUMNS = ['k2', 'ax', 'ker2k1', 'k2', 'ax', 'ker3k1', 'k2', 'ax'];
const WTW_COLUMNS = ['wtw2', 'wtw3'];
const UNSEEN: Remarks = { doubts: ['unseenFormat'] };
/** Readings further apart than this share of their mean hold a stray one, which would spoil it. */
const MAX_SPREAD_SHARE = 0.04;
const RADIANS = Math.PI / 180;

export function readIolMaster500(table: ExportNode[]): ExportContents {
  // A row of units or dashes is no second patient.
  const rows = table.filter(({ children }) => children.some(({ text }) => /\d/.test(text)));
  return {
    biometer: { device_name: 'Other', manufacturer: 'Zeiss' },
    people: rows.map(personIn),
    measurements: rows.flatMap((row) =>
      EYES.map((eye): Measurement => ({
        eye,
        when: textIn(row, 'examdate'),
        read: (values) => readEye(row, values, eye),
      })),
    ),
    isUnseen: true,
  };
}

function readEye(row: ExportNode, values: StatedValues, eye: EyeSide): void {
  const side = keyOf(EYE_LABELS[eye]);
  for (const field of ['AL', 'ACD'] as const) {
    for (const cell of childrenCalled(row, keyOf(field) + side)) addNumber(values, eye, field, numberIn(cell), UNSEEN);
  }
  const addMean = (field: Quantity, singles: (ExportedNumber | null | undefined)[], remarks: Remarks = {}): void =>
    addNumber(values, eye, field, meanOf(singles, field === 'K1_axis'), { ...UNSEEN, ...remarks });

  const cells = numbersFrom(row, side, `ker1${side}k1`, K_COLUMNS);
  const readings = [0, 3, 6].map((at) => cells.slice(at, at + 3)).filter(([flat]) => flat && flat.value !== 0);
  const column = (at: number): (ExportedNumber | null | undefined)[] => readings.map((reading) => reading[at]);
  addMean('K1_magnitude', column(0));
  addMean('K2_magnitude', column(1));
  addMean('K1_axis', column(2), { impliesOtherAxis: 'surely' });
  addMean('WTW', numbersFrom(row, side, `wtw1${side}`, WTW_COLUMNS), { decimals: 1 });
}

function numbersFrom({ children }: ExportNode, side: string, first: string, next: string[]): (ExportedNumber | null)[] {
  const start = children.findIndex(({ name }) => keyOf(name) === first);
  if (start < 0) return [];
  const cells = children.slice(start, start + 1 + next.length);
  if (next.every((key, at) => keyOf(cells[at + 1]?.name ?? '').replace(side, '') === key)) return cells.map(numberIn);
  throw new BiomError(
    'UNREADABLE_FILE',
    "The columns of this export are not in the IOLMaster's order, so its readings cannot be told apart. Export it again, and send it unchanged.",
  );
}

function meanOf(singles: (ExportedNumber | null | undefined)[], isAxis: boolean): ExportedNumber | null {
  const taken = singles.flatMap((single) => (single && (isAxis || single.value !== 0) ? single : []));
  const numbers = taken.map(({ value }) => value);
  if (taken.length === 0) return null;
  const mean = (part: (value: number) => number): number =>
    numbers.reduce((sum, value) => sum + part(value), 0) / numbers.length;
  // 179° and 1° have the mean 0°, not 90°.
  const doubled = Math.atan2(
    mean((axis) => Math.sin(2 * axis * RADIANS)),
    mean((axis) => Math.cos(2 * axis * RADIANS)),
  );
  const isOneValue = new Set(numbers).size === 1;
  const value = isAxis && !isOneValue ? (doubled / 2 / RADIANS + 180) % 180 : mean(Number);
  const areApart = !isAxis && Math.max(...numbers) - Math.min(...numbers) > MAX_SPREAD_SHARE * value;
  return {
    value,
    mark: taken.find(({ mark }) => mark)?.mark,
    rivals: areApart ? numbers : undefined,
    doubts: ['fromSingleReadings', ...taken.flatMap(({ doubts = [] }) => doubts)],
  };
}
