import type { EyeSide } from '#biometry';
import type { Rect } from '#pages';
import { groupBy, minBy } from '../lists.js';
import { isLength, isMeasure } from '../vocabulary/terms.js';
import type { Heading } from './eye-headings.js';
import { centreX, gapX, rightOf, union } from './geometry.js';
import { before, phraseOf, type Token } from './tokens.js';

/** From left to right: up to which x the values belong to which eye. */
export type EyeColumns = { until: number; eye: EyeSide | null }[];

export function split(first: EyeSide | null, at: number, second: EyeSide | null): EyeColumns {
  return [
    { until: at, eye: first },
    { until: Infinity, eye: second },
  ];
}

export function twoEyeColumns(headings: Heading[], labels: Token[], pageWidth: number): EyeColumns {
  const [first, second, ...more] = headings.filter(({ eye }, index) => eye !== headings[index - 1]?.eye);
  if (first && second && more.length === 0) {
    const until = divider(first.rect, second.rect, labels, pageWidth);
    const surelyUntil = Math.max(endOfFirstBlock(labels, first.rect, pageWidth), rightOf(first.rect));
    return [{ until: Math.min(until, surelyUntil), eye: first.eye }, ...split(null, until, second.eye)];
  }
  const centres = headings.map(({ rect }) => centreX(rect));
  const pitch = Math.min(...centres.slice(1).map((centre, index) => centre - (centres[index] ?? 0)));
  return headings.flatMap(({ eye, rect }, index): EyeColumns => {
    const next = headings[index + 1];
    if (!next) return [{ eye, until: Infinity }];
    if (next.eye !== eye) return [{ eye, until: (centreX(rect) + centreX(next.rect)) / 2 }];
    // The other eye's heading between these two was not read.
    return [
      { eye, until: centreX(rect) + pitch / 2 },
      { eye: null, until: centreX(next.rect) - pitch / 2 },
    ];
  });
}

function divider(first: Rect, second: Rect, labels: Token[], pageWidth: number): number {
  const pitch = second.x - first.x;
  const middle = (centreX(first) + centreX(second)) / 2;
  const slack = labels[0]?.rect.height ?? 0;
  // Headings may stand at the left edge of their blocks; otherwise they are centred, or at the outer edges.
  const startBlocks =
    labels.every(({ rect }) => rect.x > first.x - 2 * slack) && pageWidth - rightOf(second) > 0.6 * pitch;
  const byHeadings =
    startBlocks || startColumns(first, second, labels) ? Math.max(middle, second.x - 2 * slack) : middle;
  const twins = twinLabels(
    labels.filter(({ term }) => term !== 'axis'),
    0.45 * pitch,
  ).filter(({ rect }) => rect.x > middle - 0.15 * pitch);
  if (twins.length === 0) return byHeadings;
  const secondBlock = Math.min(...twins.map(({ rect }) => rect.x)) - slack / 2;
  const ofSecondBlock = new Set(twins.flatMap(phraseOf));
  const isOfFirstBlock = (token: Token): boolean =>
    (token.kind === 'number' || token.kind === 'unit' || isMeasure(token.term)) &&
    rightOf(token.rect) < secondBlock &&
    !(ofSecondBlock.has(token) && phraseOf(token)[0]?.kind === 'number');
  const firstBlockEnds = twins.flatMap(({ row }) => row.tokens.findLast(isOfFirstBlock) ?? []);
  return Math.min(secondBlock, Math.max(byHeadings, ...firstBlockEnds.map(({ rect }) => rightOf(rect))));
}

/** Each heading is flush with the first of several columns of its own. */
function startColumns(first: Rect, second: Rect, labels: Token[]): boolean {
  const isFlush = ({ row, term }: Token): boolean => {
    const numbers = row.tokens.filter(({ kind }) => kind === 'number');
    const startsAt = (number: Token | undefined, { x, height }: Rect): boolean =>
      !!number && Math.abs(number.rect.x - x) < height / 3;
    return (
      isLength(term) &&
      numbers.length > 2 &&
      startsAt(numbers[0], first) &&
      numbers.some((number) => startsAt(number, second))
    );
  };
  return labels.filter(isFlush).length >= 2;
}

/** Labels that repeat an earlier one in their row, as they do when each eye has a block of its own. */
function twinLabels(labels: Token[], minOffset: number): Token[] {
  return [...groupBy(labels.filter(isNoRestatement), ({ row, term }) => `${row.index} ${term}`).values()].flatMap(
    (same) => {
      const [first, twin] = [same[0], same[same.length / 2]];
      return first && twin && twin.rect.x - first.rect.x > minOffset ? [twin] : [];
    },
  );
}

/** In "Axial length (AL)" there is one label. */
const isNoRestatement = (label: Token): boolean =>
  before(label)?.term !== label.term || before(label)?.text === label.text;

export function startOfSecondBlock(labels: Token[], pageWidth: number): number | null {
  const twins = twinsAcross(labels, pageWidth);
  return twins.length > 0 ? Math.min(...twins.map(({ rect }) => rect.x)) : null;
}

/** Lengths that are labelled a second time far to the right, beside their values or over their columns. */
function twinsAcross(labels: Token[], pageWidth: number): Token[] {
  const beside = twinLabels(labels.filter(isOncePerEye), pageWidth / 5);
  const heads = twinLabels(
    labels.filter((label) => isLength(label.term) && !isOncePerEye(label)),
    pageWidth / 5,
  );
  return heads.length > 1 ? [...beside, ...heads] : beside;
}

/** A block's first label may have no twin, since OCR missed that. The second block is as wide as the first all the same. */
function endOfFirstBlock(labels: Token[], heading: Rect, pageWidth: number): number {
  const left = Math.min(heading.x, ...labels.map(({ rect }) => rect.x));
  const ends = twinsAcross(labels, pageWidth).map(({ row, term, rect }) => {
    const original = row.tokens.find((token) => token.term === term)?.rect ?? rect;
    return left + rect.x - original.x;
  });
  return Math.min(...ends);
}

/** Where the lengths begin again, further down and with other values, as they do under a heading that was not read. */
export function startOfRepeatedBlock(labels: Token[]): number | undefined {
  const valueOf = ({ row, index }: Token): string | undefined =>
    row.tokens.slice(index).find(({ kind }) => kind === 'number' || kind === 'blank')?.text;
  // Single readings repeat their labels too, but end in a mean.
  if (labels.some(({ row }) => row.tokens[0]?.term === 'average')) return undefined;
  const repeats = [...groupBy(labels.filter(isOncePerEye), ({ term }) => term).values()].flatMap(
    ([first, ...later]) => {
      const repeat = later.find((label) => first && label.row !== first.row && gapX(label.rect, first.rect) < 0);
      return first && repeat && valueOf(first) !== valueOf(repeat) ? [{ first, repeat }] : [];
    },
  );
  const [earliest] = repeats;
  if (!earliest || repeats.length < 2) return undefined;
  // The second block has as many rows above its first repeat as the first block has.
  const lead = earliest.first.rect.y - (labels[0]?.rect.y ?? 0);
  return earliest.repeat.rect.y - lead;
}

/** One eye can have two K1 in a row, front and back, but not two axial lengths. */
const isOncePerEye = ({ term, row, index }: Token): boolean =>
  isLength(term) && row.tokens.slice(index + 1, index + 3).some(({ kind }) => kind === 'number' || kind === 'blank');

/** One heading takes the whole width, unless the page looks as if the other was cut off or not read. */
export function oneEyeColumns(
  headings: Heading[],
  labels: Token[],
  pageWidth: number,
  rightEyeFirst: boolean,
): EyeColumns {
  const heading = minBy(headings, ({ rect }) => -rect.height);
  if (!heading) return [];
  const { eye, rect } = heading;
  const secondBlock = startOfSecondBlock(labels, pageWidth);
  if (secondBlock !== null) {
    // Labels over columns span their whole block, so a heading past them is the next block's.
    const isPastHeads =
      !labels.some(isOncePerEye) &&
      labels.every((label) => label.rect.x >= secondBlock || rightOf(label.rect) < rect.x);
    const isFirst = centreX(rect) < secondBlock - rect.height && !isPastHeads;
    if (rightEyeFirst && isFirst === (eye === 'right_eye')) return split('right_eye', secondBlock, 'left_eye');
    return isFirst ? split(eye, endOfFirstBlock(labels, rect, pageWidth), null) : split(null, secondBlock, eye);
  }
  if (labels.length === 0) return [{ until: Infinity, eye }];
  const block = union(labels.map((label) => label.rect));
  const isAcrossPage =
    rightOf(rect) < pageWidth / 3 &&
    block.x > 0.48 * pageWidth &&
    gapX(rect, block) > Math.max(pageWidth / 4, 10 * (labels[0]?.rect.height ?? 0));
  return [{ until: Infinity, eye: isAcrossPage ? null : eye }];
}
