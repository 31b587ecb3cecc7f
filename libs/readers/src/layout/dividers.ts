import type { EyeSide } from '#biometry';
import type { Rect } from '#pages';
import { groupBy, minBy } from '../lists.js';
import { around, centreX, gapX, rightOf } from '../text/geometry.js';
import { before, isValue, type Token } from '../text/tokens.js';
import { isLength, isMeasure } from '../vocabulary/terms.js';
import type { Heading } from './headings.js';

// Where one eye's block ends and the next begins. Every distance is in heights of the text, and none is the paper's.

/** From left to right: up to which x the values belong to which eye. */
export type Columns = { until: number; eye: EyeSide | null }[];

const MIN_BLOCK_WIDTH = 6;
const MAX_GAP_TO_HEADING = 12;

export const split = (first: EyeSide | null, at: number, second: EyeSide | null): Columns => [
  { until: at, eye: first },
  { until: Infinity, eye: second },
];

/** `right` is where the report's text ends. */
export function columnsUnderBoth(band: Heading[], labels: Token[], right: number): Columns {
  const turns = band.filter(({ eye }, index) => eye !== band[index - 1]?.eye);
  const headings = turns.length === 2 ? turns : band;
  const pitch = Math.min(...headings.slice(1).map(({ rect }, at) => centreX(rect) - centreX(headings[at]!.rect)));
  return headings.flatMap(({ eye, rect }, index): Columns => {
    const [previous, next, afterNext] = [headings[index - 1], headings[index + 1], headings[index + 2]];
    if (!next) return [{ eye, until: Infinity }];
    // The other eye's heading between these two was not read.
    if (next.eye === eye) return [{ eye, until: centreX(rect) + pitch / 2 }, nobodys(centreX(next.rect) - pitch / 2)];
    const [from, to] = [previous ? rect.x - 2 * rect.height : -Infinity, afterNext?.rect.x ?? right];
    const between = labels.filter((label) => label.rect.x > from && label.rect.x < to - (afterNext ? rect.height : 0));
    const underNext = between.filter((label) => label.rect.x > rightOf(rect) && spans(label.rect, next.rect));
    const until = Math.min(divider(rect, next.rect, between, to), ...underNext.map((label) => label.rect.x));
    const end = Math.max(endOfFirstBlock(between, rect), rightOf(rect));
    const isInDoubt = between.some(
      (label) => isLength(label.term) && rightOf(label.rect) > end && label.rect.x < until,
    );
    return isInDoubt ? [{ eye, until: Math.min(until, end) }, nobodys(until)] : [{ eye, until }];
  });
}

/** A table with headings of its own may stand beside the blocks of the headings just above, which go on beside it. */
export function columnsBeside(outer: Heading[], table: Heading[], labels: Token[], right: number): Columns | null {
  const [start, end] = [around(table).x, rightOf(around(outer))];
  const own = labels.filter((label) => label.rect.x < start && label.row.tokens.some(({ rect }) => rect.x > start));
  const edge = Math.min(
    ...[...groupBy(own, ({ row }) => row).values()]
      .map((ofRow) => ofRow.at(-1)?.inPhrase[0]?.rect.x ?? 0)
      .filter((x) => x > end),
  );
  if (edge > start) return null;
  const [beside, inside] = [labels.filter(({ rect }) => rect.x < edge), labels.filter(({ rect }) => rect.x >= edge)];
  const blocks = columnsUnderBoth(outer, beside, edge);
  return [
    ...blocks.map(({ eye, until }) => ({ eye, until: Math.min(until, edge) })),
    ...columnsUnderBoth(table, inside, right),
  ];
}

const spans = (wide: Rect, narrow: Rect): boolean => wide.x <= narrow.x && rightOf(wide) >= rightOf(narrow);
const nobodys = (until: number): Columns[number] => ({ eye: null, until });

function divider(first: Rect, second: Rect, labels: Token[], right: number): number {
  const [pitch, middle] = [second.x - first.x, (centreX(first) + centreX(second)) / 2];
  const slack = labels[0]?.rect.height ?? 0;
  // Headings may stand at the left edge of their blocks; otherwise they are centred, or at the outer edges.
  const left = Math.min(...labels.map(({ rect }) => rect.x));
  const hasRoom = right - rightOf(second) > 0.2 * pitch || Math.abs(left - first.x) < slack / 2;
  const startBlocks = left > first.x - 2 * slack && left < middle - 0.15 * pitch && hasRoom;
  const byHeadings =
    startBlocks || startColumns(first, second, labels) ? Math.max(middle, second.x - 2 * slack) : middle;
  const named = labels.filter(({ term }) => term !== 'axis');
  const twins = twinLabels(named, 0.45 * pitch).filter(({ rect }) => rect.x > middle - 0.15 * pitch);
  if (twins.length === 0) return runsAcross(named, byHeadings) ? Math.max(byHeadings, second.x - slack) : byHeadings;
  const secondBlock = Math.min(...twins.map(({ rect }) => rect.x)) - slack / 2;
  const ofSecondBlock = new Set(twins.flatMap(({ inPhrase }) => inPhrase));
  const isOfFirstBlock = (token: Token): boolean =>
    (token.kind === 'number' || token.kind === 'unit' || isMeasure(token.term)) &&
    rightOf(token.rect) < secondBlock &&
    !(ofSecondBlock.has(token) && token.inPhrase[0]?.kind === 'number');
  const firstBlockEnds = twins.flatMap(({ row }) => row.tokens.findLast(isOfFirstBlock) ?? []);
  return Math.min(secondBlock, second.x, Math.max(byHeadings, ...firstBlockEnds.map(({ rect }) => rightOf(rect))));
}

/** Rows go on past `x` with labels that do not come before it: they are one wide block, and the other is empty. */
function runsAcross(labels: Token[], x: number): boolean {
  const [left, right] = [labels.filter(({ rect }) => rect.x < x), labels.filter(({ rect }) => rect.x >= x)];
  const carriesOn = (label: Token): boolean =>
    left.some((other) => other.row === label.row && other.row.tokens.slice(other.index, label.index).some(isValue));
  const isRepeated = right.some(({ term }) => isLength(term) && left.some((other) => other.term === term));
  return !isRepeated && right.filter(carriesOn).length >= 2;
}

/** Each heading is flush with the first of several columns of its own. */
function startColumns(first: Rect, second: Rect, labels: Token[]): boolean {
  const isFlush = ({ row, term }: Token): boolean => {
    const numbers = row.tokens.filter(({ kind }) => kind === 'number');
    const placeUnder = ({ x, height }: Rect): number =>
      numbers.findIndex(({ rect }) => Math.abs(rect.x - x) < height / 3);
    return isLength(term) && numbers.length > 2 && placeUnder(first) === 0 && placeUnder(second) > 0;
  };
  return labels.filter(isFlush).length >= 2;
}

/** Labels that repeat an earlier one in their row, as they do when each eye has a block of its own. */
function twinLabels(labels: Token[], minOffset: number): Token[] {
  // In "Axial length (AL)" there is one label.
  const own = labels.filter((label) => before(label)?.term !== label.term || before(label)?.text === label.text);
  // R1 is no twin of K1, though both name one meridian.
  const kindOf = ({ row, term, text }: Token): string => `${row.index} ${term} ${/^p?r/.test(text)}`;
  return [...groupBy(own, kindOf).values()].flatMap((same) => {
    const [first, twin] = [same[0], same[same.length / 2]];
    return first && twin && twin.rect.x - first.rect.x > minOffset ? [twin] : [];
  });
}

/** Lengths that are labelled a second time far to the right, beside their values or over their columns. */
function twinsAcross(labels: Token[]): Token[] {
  const lengths = labels.filter(({ term }) => isLength(term));
  const offset = MIN_BLOCK_WIDTH * (lengths[0]?.rect.height ?? 0);
  const overColumns = lengths.filter((label) => !hasValueBeside(label));
  const [beside, heads] = [twinLabels(lengths.filter(hasValueBeside), offset), twinLabels(overColumns, offset)];
  return heads.length > 1 ? [...beside, ...heads] : beside;
}

const hasValueBeside = ({ row, index }: Token): boolean => row.tokens.slice(index + 1, index + 3).some(isValue);

/** Infinity where the labels show no second block. */
export const startOfSecondBlock = (labels: Token[]): number =>
  Math.min(...twinsAcross(labels).map(({ rect }) => rect.x));

/** A block's first label may have no twin, since OCR missed that. The second block is as wide as the first all the same. */
function endOfFirstBlock(labels: Token[], heading: Rect): number {
  const left = Math.min(heading.x, ...labels.map(({ rect }) => rect.x));
  const widthBy = ({ row, term, rect }: Token): number =>
    rect.x - (row.tokens.find((token) => token.term === term)?.rect ?? rect).x;
  return left + Math.min(...twinsAcross(labels).map(widthBy));
}

/** One heading takes the whole width, unless the page looks as if the other was cut off or not read. */
export function columnsUnderOne(band: Heading[], labels: Token[], printsOdThenOs: boolean): Columns {
  const { eye, rect } = minBy(band, (heading) => -heading.rect.height) as Heading;
  const secondBlock = startOfSecondBlock(labels);
  if (secondBlock < Infinity) {
    // Labels over columns span their whole block, so a heading past them is the next block's.
    const isPastHeads =
      !labels.some((label) => isLength(label.term) && hasValueBeside(label)) &&
      labels.every((label) => label.rect.x >= secondBlock || rightOf(label.rect) < rect.x);
    const isFirst = centreX(rect) < secondBlock - rect.height && !isPastHeads;
    if (printsOdThenOs && isFirst === (eye === 'right_eye')) return split('right_eye', secondBlock, 'left_eye');
    return isFirst ? split(eye, endOfFirstBlock(labels, rect), null) : split(null, secondBlock, eye);
  }
  const block = around(labels.flatMap((label) => label.row.tokens.slice(label.index)));
  const isFarOff = labels[0] && gapX(rect, block) > MAX_GAP_TO_HEADING * labels[0].rect.height;
  return [{ until: Infinity, eye: isFarOff && (rect.x < block.x || printsOdThenOs) ? null : eye }];
}
