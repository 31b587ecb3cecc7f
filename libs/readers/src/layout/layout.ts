import type { EyeSide } from '#biometry';
import { findLensTables, type LensTable } from '../lens-tables/find.js';
import { groupBy } from '../lists.js';
import { gapX, overlaps, rightOf } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { sourceAt } from '../text/word-source.js';
import { before } from '../text/tokens.js';
import { isEyeName, isLength, isSummary, type Surface, type Term } from '../vocabulary/terms.js';
import { findBlocks, type Band, type Blocks } from './blocks.js';
import { cellsOf, isPair, type Cell } from './cells.js';
import { splitCompound, type Entry } from './entries.js';
import type { Heading } from './headings.js';
import { withCentreLabels } from './label-order.js';
import { isAdrift, isScattered, withoutStrays } from './strays.js';
import { entriesOf } from './tables.js';
import { captionOver, columnHeadOver, sectionTitleOver, surfaceFinder } from './titles.js';
import { whyUnmeasured, type Unwanted } from './unwanted.js';

export interface PlacedCell extends Cell {
  eye: EyeSide | null;
  /** What stands over it: the terms of its column's head, and of its section's title. */
  head: Term[];
  title: Term[];
  surface: Surface | null;
  /** The page calls it the mean of several readings, or the one that counts. */
  isSummary: boolean;
  /** Why it is no value of this eye today. */
  unwanted?: Unwanted;
}

/** What stands where in one report. It is found once, and everything later asks it. */
export interface Layout extends Blocks {
  sheet: Sheet;
  /** Every label, with or without values. */
  entries: Entry[];
  /** Every number and dash that a label claims, wanted or not. */
  cells: PlacedCell[];
  lensTables: LensTable[];
}

export const isWanted = ({ unwanted, first }: PlacedCell): boolean => !unwanted && first.kind !== 'blank';

export function layoutOf(sheet: Sheet, printsOdThenOs: boolean): Layout {
  const blocks = findBlocks(sheet, printsOdThenOs);
  const lensTables = findLensTables(sheet);
  const entries = withCentreLabels(entriesOf(sheet), blocks).flatMap(splitCompound);
  const headings = blocks.bands.flatMap((band) => band.headings);
  const captions = new Map<Heading | undefined, Term[]>(
    headings.map((heading) => [heading, captionOver(heading, headings, sheet)]),
  );
  const cells = entries.flatMap((entry) => {
    const values = entry.values.filter(({ rect }) => !lensTables.some((table) => overlaps(table.rect, rect)));
    const title = values.length > 0 ? sectionTitleOver(entry.label, sheet) : [];
    const byOcr = sourceAt(sheet, ...values.map(({ rect }) => rect)) === 'ocr';
    return cellsOf({ ...entry, values }, byOcr).map((cell, index, all): PlacedCell => {
      const isSecondOfPair = /^(both|mean)K$/.test(entry.term) && before(cell.first)?.kind === 'slash';
      const eye = blocks.eyeOf(cell.first, (isSecondOfPair ? (all[index - 1] ?? cell) : cell).rect);
      const isNamedSummary = entry.qualifiers.some(isSummary) || isSummary(before(cell.first)?.term);
      const heading = blocks.bandOf(cell.first)?.headings.find((other) => other.eye === eye);
      return {
        ...cell,
        eye,
        title: [...title, ...(captions.get(heading) ?? [])],
        head: columnHeadOver(cell, sheet),
        surface: null,
        isSummary: isNamedSummary,
      };
    });
  });
  const layout = { ...blocks, sheet, entries, cells, lensTables };
  for (const cell of cells) cell.unwanted = whyUnmeasured(cell, layout);
  chooseAmongColumns(layout);
  dropStrays(layout);
  const curvatures = cells.filter((cell) => isWanted(cell) && !isLength(cell.entry.term));
  const surfaceOf = surfaceFinder(sheet, blocks, curvatures);
  for (const cell of curvatures) cell.surface = surfaceOf(cell);
  return layout;
}

/** Of several cells beside one label and for one eye, the page's own column heads choose. */
function chooseAmongColumns({ cells, bandOf }: Layout): void {
  /** Where each table's labels begin. */
  const tables = new Map<Band | undefined, number>();
  const standing = cells.filter(({ unwanted }) => !unwanted);
  /** Only in a table do the eyes' headings stand over their values. One of two headings may not have been read. */
  const sharesLabel = ({ entry, eye, first }: PlacedCell): boolean => {
    const headings = bandOf(first)?.headings ?? [];
    if (!headings.every(({ rect }) => rect.x > rightOf(entry.label.rect))) return false;
    return headings.length === 1 || standing.some((other) => other.entry === entry && other.eye !== eye);
  };
  const choose = (rivals: PlacedCell[]): PlacedCell[] => {
    const plausible = withoutStrays(rivals);
    if (isPair(plausible)) return plausible;
    const likely = plausible.filter(({ head }, at) => at === 0 || head[0] !== 'spread');
    if (likely.length < 2) return likely;
    const means = likely.filter(
      ({ isSummary, head }) =>
        isSummary || (head[0] === 'average' && !head.includes('comparison')) || head.includes('chosen'),
    );
    if (means.length === 1) return means.map((cell) => Object.assign(cell, { isSummary: true }));
    // Two numbers in one cell of a table are an entry and its correction.
    const follows = ({ first }: Cell, at: number): boolean =>
      before(first) === likely[at - 1]?.first && before(first)?.phrase === first.phrase;
    if (likely.some(follows)) return likely;
    const [underEye, rival] = likely.filter(({ head }) => isEyeName(head[0]));
    if (!underEye || rival || !sharesLabel(underEye)) return likely[0]?.first.kind === 'blank' ? [likely[0]] : likely;
    tables.set(bandOf(underEye.first), underEye.entry.label.rect.x);
    return [underEye];
  };
  for (const ofEntry of groupBy(standing, ({ entry }) => entry).values()) {
    for (const rivals of groupBy(ofEntry, ({ eye }) => eye).values()) {
      const chosen = choose(rivals);
      for (const cell of rivals) if (!chosen.includes(cell)) cell.unwanted = 'otherColumn';
    }
  }
  // In a table with a column that no eye heads, a lone value in that column is nobody's.
  for (const cell of standing) {
    const band = bandOf(cell.first);
    const isInTable = cell.rect.x > (tables.get(band) ?? Infinity);
    if (isInTable && !band?.headings.some(({ rect }) => gapX(rect, cell.rect) < 2 * rect.height)) cell.eye = null;
  }
}

function dropStrays({ cells, sheet }: Layout): void {
  const wanted = cells.filter(isWanted);
  // A map's title heads a column as a label would, so only a number in a labelled or named row is spoken for.
  const isSpokenFor = ({ entry, first, eye }: PlacedCell): boolean =>
    entry.inColumn
      ? first.row.tokens.some(({ term }) => isEyeName(term) || isSummary(term))
      : cells.find((other) => other.entry === entry && other.eye === eye)?.first === first;
  const claimed = new Set(
    cells.filter((cell) => cell.unwanted === 'comparison' || isSpokenFor(cell)).map(({ first }) => first),
  );
  const unclaimed = sheet.tokens.filter((token) => token.kind === 'number' && !claimed.has(token));
  for (const cell of wanted) {
    const neighbours = wanted.filter(({ eye }) => eye === cell.eye);
    if (isAdrift(cell, neighbours) || (!cell.isSummary && isScattered(cell, neighbours, unclaimed)))
      cell.unwanted = 'stray';
  }
  // Under a map's title, the numbers at the map's rim have too few neighbours to look scattered.
  for (const ofTitle of groupBy(wanted, ({ entry }) => entry.label).values()) {
    if (ofTitle.filter(({ unwanted }) => unwanted).length < Math.max(3, ofTitle.length / 2)) continue;
    for (const cell of ofTitle) if (cell.entry.inColumn && !isSpokenFor(cell)) cell.unwanted = 'stray';
  }
}
