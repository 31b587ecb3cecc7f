import type { EyeSide } from '#biometry';
import type { EyeMap, Region } from '../layout/eye-map.js';
import { centreX, gapX, rightOf } from '../layout/geometry.js';
import type { Sheet } from '../layout/sheet.js';
import { before, isSpeck, type Token } from '../layout/tokens.js';
import { distinct, groupBy } from '../lists.js';
import { isEyeName, isSummary } from '../vocabulary/terms.js';
import { withoutAsides } from './asides.js';
import { cellsOf, type Cell } from './cells.js';
import { columnHead, isInSummaryColumn, withoutComparisons } from './column-heads.js';
import { entriesOf } from './columns.js';
import { splitCompound } from './compounds.js';
import type { Entry } from './entries.js';
import { isAdrift, isInLensTable, lensColumnsOf, withoutStrays } from './strays.js';

export interface PlacedCell extends Cell {
  eye: EyeSide | null;
  /** The page calls it the mean of several readings, or the one that counts. */
  isSummary: boolean;
}

const MIN_CENTRE_LABELS = 3;

/** Every cell of the page with its eye. Of several cells beside one label, the page's own column heads choose. */
export function placeCells(sheet: Sheet, eyes: EyeMap): PlacedCell[] {
  const lensColumns = lensColumnsOf(sheet);
  const unplaced = withCentreLabels(entriesOf(sheet), eyes)
    .map((entry) => ({ ...entry, values: entry.values.filter((token) => !isInLensTable(token, lensColumns)) }))
    .flatMap((entry) => withoutAsides(entry, sheet))
    .flatMap(splitCompound)
    .flatMap((entry) => cellsOf(entry, sheet.source === 'ocr'));
  const cells = withoutComparisons(unplaced, sheet).map((cell, index, all) => ({
    ...cell,
    eye: eyes.eyeOf(cell.first, (isSecondOfPair(cell) ? (all[index - 1] ?? cell) : cell).rect),
    isSummary: cell.entry.qualifiers.some(isSummary) || isSummary(before(cell.first)?.term),
  }));
  const tables = new Set<Region | undefined>();
  /** Only in a table do the eyes' headings stand over their values. One of two headings may not have been read. */
  const sharesLabel = ({ entry, eye, first }: PlacedCell): boolean => {
    const headings = eyes.regionOf(first)?.headings ?? [];
    if (!headings.every(({ rect }) => rect.x > rightOf(entry.label.rect))) return false;
    return headings.length === 1 || cells.some((other) => other.entry === entry && other.eye !== eye);
  };
  const chosen = [...groupBy(cells, ({ entry }) => entry).values()]
    .flatMap((ofEntry) => [...groupBy(ofEntry, ({ eye }) => eye).values()])
    .flatMap((rivals) => {
      const likely = withoutStrays(rivals).filter(
        (cell, index) => index === 0 || !cell.length || columnHead(cell, sheet)?.term !== 'spread',
      );
      if (likely.length < 2 || isPair(likely)) return likely;
      const means = likely.filter((cell) => cell.isSummary || isInSummaryColumn(cell, sheet));
      if (means.length === 1) return means.map((cell) => ({ ...cell, isSummary: true }));
      if (holdsCorrection(likely)) return likely;
      const underEye = likely.filter((cell) => isEyeName(columnHead(cell, sheet)?.term));
      if (underEye.length !== 1 || !sharesLabel(underEye[0] as PlacedCell)) return isBlank(likely[0]) ? [] : likely;
      tables.add(eyes.regionOf((underEye[0] as Cell).first));
      return underEye;
    });
  // In a table with a column that no eye heads, a lone value in that column is nobody's.
  const isOutsideColumns = (cell: Cell): boolean => {
    const region = eyes.regionOf(cell.first);
    return tables.has(region) && !region?.headings.some(({ rect }) => gapX(rect, cell.rect) < 2 * rect.height);
  };
  const neighboursOf = (cell: PlacedCell): Cell[] => chosen.filter(({ eye }) => eye === cell.eye);
  return chosen
    .filter((cell) => !isBlank(cell) && !isAdrift(cell, neighboursOf(cell), sheet))
    .map((cell) => (isOutsideColumns(cell) ? { ...cell, eye: null } : cell));
}

/** Two numbers in one cell of a table are an entry and its correction. */
const holdsCorrection = (cells: Cell[]): boolean =>
  cells
    .slice(1)
    .some(({ first }, index) => before(first) === cells[index]?.first && before(first)?.phrase === first.phrase);

const isSecondOfPair = ({ entry: { term }, first }: Cell): boolean =>
  (term === 'bothK' || term === 'meanK') && before(first)?.kind === 'slash';

const isBlank = (cell: Cell | undefined): boolean => cell?.first.kind === 'blank';

/** "42.51/43.77" under one label. */
export function isPair(cells: Cell[]): boolean {
  const [first, second] = cells;
  if (!first || !second || cells.length > 2 || !first.power !== !second.power) return false;
  return first.entry.term === 'bothK' || (first.entry.term === 'meanK' && before(second.first)?.kind === 'slash');
}

/**
 * A label with nothing after it may be the second eye's own, level with other numbers. It takes what stands before it
 * only in a line of labels that do so, and when the first eye has no such label of its own.
 */
function withCentreLabels(entries: Entry[], eyes: EyeMap): Entry[] {
  const pairs = entries.map((entry) => ({ entry, widened: withValuesBefore(entry, eyes) }));
  const centred = pairs.flatMap(({ entry, widened }) => (widened.values.length > entry.values.length ? entry : []));
  const isCentreLabel = ({ label, term }: Entry): boolean => {
    const isInRegion = (other: Entry): boolean => eyes.regionOf(other.label) === eyes.regionOf(label);
    const isInLine = (other: Entry): boolean => gapX(other.label.rect, label.rect) < 4 * label.rect.height;
    const isTwin = (other: Entry): boolean => other.term === term && !isInLine(other) && !isLensConstant(other);
    return (
      centred.filter(isInRegion).filter(isInLine).length >= MIN_CENTRE_LABELS &&
      !entries.filter(isInRegion).some(isTwin)
    );
  };
  return pairs.flatMap(({ entry, widened }) =>
    entry.values.length > 0 || (widened.values.length > 0 && isCentreLabel(entry)) ? [widened] : [],
  );
}

/** Lens tables print theirs as "ACD: 5.115", with a decimal more than any depth has. */
const isLensConstant = ({ term, values }: Entry): boolean => term === 'ACD' && /[.,]\d{3}$/.test(values[0]?.text ?? '');

/** Some tables put the label between the eyes: "23.45 mm   AL   23.50 mm". */
function withValuesBefore(entry: Entry, eyes: EyeMap): Entry {
  const { label } = entry;
  const [first, second] = eyes.regionOf(label)?.headings ?? [];
  if (!first || !second || entry.inColumn) return entry;
  const pitch = centreX(second.rect) - centreX(first.rect);
  const isBetween =
    label.rect.x > rightOf(first.rect) && Math.abs(centreX(label.rect) - centreX(first.rect) - pitch / 2) < pitch / 4;
  const earlier = label.row.tokens.slice(0, label.index);
  const isLabel = (token: Token): boolean =>
    token.kind === 'word'
      ? !isSpeck(token) && token.phrase !== label.phrase
      : token.kind === 'term' && token.phrase !== label.phrase && token.term !== 'spread' && token.term !== 'axis';
  if (!isBetween || earlier.some(isLabel) || label.introduces) return entry;
  const values = earlier.filter(
    (token) => (token.kind === 'number' || token.kind === 'blank') && before(token)?.term !== 'spread',
  );
  return { ...entry, values: distinct([...values, ...entry.values]) };
}
