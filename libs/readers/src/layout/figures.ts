import type { Rect } from '#pages';
import { isLensRow } from '../lens-tables/find.js';
import { groupBy, minBy } from '../lists.js';
import { around, bottomOf, centreX, centreY, gapX, gapY, holdsCentreOf, overlaps, rightOf } from '../text/geometry.js';
import { sheetOf, type Sheet } from '../text/sheet.js';
import { after, before, isValue, unitAfter, type Token } from '../text/tokens.js';
import { isEyeName, isMeasure, isSurface } from '../vocabulary/terms.js';

// Maps, colour scales and dials are full of numbers that look like values, and none of them is one.

const SCALE = { ticks: 6, evenSteps: 4, finestStep: 0.25 };
/** A map is about as wide as its scale is long. */
const MAP_WIDTH = { least: 0.7, most: 1.4 };
/** As a share of the scale's length. */
const LEGEND_HEIGHT = 0.2;
const MAX_SPREAD_OF_READINGS = 0.05;
const [MIN_NUMBERS_IN_MAP, MIN_TICKS_ON_GRAPH] = [5, 5];
/** In heights of the text. */
const [MAX_GAP_IN_SCALE, MARGIN_TO_VALUES, MAX_DIAL, MAX_GAP_TO_TITLE] = [2.5, 3, 45, 3];

/** The sheet without what its figures say, but for their eye, and that their power is not plain K. */
export function withoutFigures(sheet: Sheet): Sheet {
  const numbers = sheet.tokens.filter(({ kind }) => kind === 'number');
  const scales = scalesAmong(numbers);
  const dials = dialsAmong(numbers);
  const graphs = graphAxesAmong(numbers);
  if (scales.length + dials.length + graphs.length === 0) return sheet;
  const values = numbers.filter(isSurelyValue);
  const figures = [
    ...scales
      .flatMap((ticks) => [around(ticks), ...mapsBeside(ticks, numbers, values)])
      .map((figure) => withLegend(figure, sheet, values)),
    ...graphs,
    ...dials.filter((dial) => !values.some(({ rect }) => overlaps(rect, dial))),
  ];
  const names = sheet.tokens.filter(({ term, text }) => (isEyeName(term) && text.length > 1) || term === 'total');
  const isKept = (rect: Rect): boolean =>
    !figures.some((figure) => holdsCentreOf(figure, rect)) || names.some((name) => holdsCentreOf(rect, name.rect));
  return sheetOf(
    { ...sheet, figures },
    sheet.words.filter(({ rect }) => isKept(rect)),
  );
}

/** Under a scale stand its unit and step, and the map reaches as far down. */
function withLegend(figure: Rect, { tokens }: Sheet, values: Token[]): Rect {
  const legend = { ...figure, y: bottomOf(figure), height: LEGEND_HEIGHT * figure.height };
  const isReport = (token: Token): boolean => values.includes(token) || isMeasure(token.term) || isSurface(token.term);
  const isFree = !tokens.some((token) => overlaps(token.rect, legend) && isReport(token));
  return isFree ? { ...figure, height: figure.height + legend.height } : figure;
}

/** On a figure, or just above one. */
export const namesFigure = (rect: Rect, { figures }: Sheet): boolean =>
  figures.some(
    (figure) =>
      gapX(figure, rect) < rect.height / 2 &&
      rect.y < bottomOf(figure) &&
      gapY(figure, rect) < MAX_GAP_TO_TITLE * rect.height,
  );

/** It has the unit and the size of a measurement, or a label to go by. */
function isSurelyValue(number: Token): boolean {
  const [label, unit] = [before(number), unitAfter(number)];
  if (label?.kind === 'at' && isValue(before(label) ?? label)) return true;
  if (unit && unit !== '°')
    return unit === 'um' ? number.value > 300 : number.decimals > 0 && Math.abs(number.value) > 1;
  return isMeasure(label?.term) && (number.decimals > 1 || gapX(label.rect, number.rect) < 4 * number.rect.height);
}

/** Columns of bare numbers that go in even steps, and are no lens table and no numbering of rows. */
function scalesAmong(numbers: Token[]): Token[][] {
  const columns: Token[][] = [];
  for (const number of numbers.filter((token) => token.inPhrase[0] === token && !unitAfter(token))) {
    const { rect } = number;
    const column = columns.findLast((ticks) => {
      const last = (ticks.at(-1) as Token).rect;
      return gapX(last, rect) < 0 && gapY(last, rect) < MAX_GAP_IN_SCALE * rect.height;
    });
    if (column) column.push(number);
    else columns.push([number]);
  }
  return columns.filter((ticks) => {
    if (ticks.length < SCALE.ticks || ticks.filter(isLensRow).length > ticks.length / 3) return false;
    if (areOneMeasurement(ticks)) return false;
    if (ticks.some(isSurelyValue) || ticks.filter(({ text }, at) => Number(text) === at + 1).length > 3) return false;
    // OCR loses minus signs.
    const steps = ticks.slice(1).map(({ value }, at) => Math.abs(Math.abs(value) - Math.abs(ticks[at]!.value)));
    const even = groupBy(
      steps.filter((step) => step > 0 && Number.isInteger(step / SCALE.finestStep)),
      (step) => step,
    );
    return [...even.values()].some(({ length }) => length >= SCALE.evenSteps);
  });
}

/** Single readings may differ in even steps too, but by little. */
function areOneMeasurement(column: Token[]): boolean {
  const sizes = column.map(({ value }) => Math.abs(value));
  return Math.min(...sizes) > (1 - MAX_SPREAD_OF_READINGS) * Math.max(...sizes);
}

/** A graph's upright axis: round numbers that fall in equal steps, however far apart. */
function graphAxesAmong(numbers: Token[]): Rect[] {
  const round = numbers.filter(
    (token) => Number.isInteger(2 * token.value) && token.inPhrase.length === 1 && !isLensRow(token),
  );
  const below = (tick: Token | undefined): Token | undefined =>
    tick && round.find(({ rect }) => rect.y > bottomOf(tick.rect) && gapX(rect, tick.rect) < 0);
  const axes: Token[][] = [];
  for (const top of round) {
    if (axes.some((ticks) => ticks.includes(top))) continue;
    const ticks = [top];
    const step = top.value - (below(top)?.value ?? NaN);
    for (let next = below(top); step > 0 && next?.value === top.value - ticks.length * step; next = below(next))
      ticks.push(next);
    if (ticks.length >= MIN_TICKS_ON_GRAPH && !areOneMeasurement(ticks)) axes.push(ticks);
  }
  return axes.flat().map(({ rect }) => rect);
}

/** On each side of the scale that has room for a map, and numbers but no values. */
function mapsBeside(ticks: Token[], numbers: Token[], values: Token[]): Rect[] {
  const [scale, size] = [around(ticks), (ticks[0] as Token).rect.height];
  const strip = { y: scale.y - size, height: scale.height + 2 * size };
  return [-1, 1].flatMap((side) => {
    const isLevel = ({ rect }: Token): boolean => gapY(rect, scale) < 0 && side * (rect.x - scale.x) > 0;
    const labelled = values.filter(isLevel).map((value) => around([value, ...(before(value)?.inPhrase ?? [])]));
    const room = Math.min(...labelled.map((rect) => gapX(rect, scale))) - MARGIN_TO_VALUES * size;
    const stripOf = (width: number): Rect => ({ ...strip, width, x: side < 0 ? scale.x - width : rightOf(scale) });
    const widest = stripOf(Math.min(room, MAP_WIDTH.most * scale.height));
    const inside = numbers.filter(({ rect }) => holdsCentreOf(widest, rect));
    if (widest.width < MAP_WIDTH.least * scale.height || inside.length < MIN_NUMBERS_IN_MAP) return [];
    const reach = Math.max(...inside.map(({ rect }) => gapX(rect, scale) + rect.width));
    return stripOf(Math.min(widest.width, reach + size));
  });
}

/** No axis lies past 180°, so such an angle stands on a rim, across from its opposite. */
function dialsAmong(numbers: Token[]): Rect[] {
  const angles = numbers.filter((token) => token.value % 30 === 0 && after(token)?.unit === '°');
  return angles.flatMap(({ value, rect }) => {
    const across = (other: Token): number[] => [
      centreX(other.rect) - centreX(rect),
      centreY(rect) - centreY(other.rect),
    ];
    const isOpposite = (other: Token): boolean => {
      const [x = 0, y = 0] = across(other);
      return (
        value > 180 && other.value === value - 180 && Math.abs((Math.atan2(y, x) * 180) / Math.PI - other.value) < 10
      );
    };
    const opposite = minBy(angles.filter(isOpposite), (other) => Math.hypot(...across(other)));
    if (!opposite || Math.hypot(...across(opposite)) > MAX_DIAL * rect.height) return [];
    const [rim, side] = [around([{ rect }, opposite]), Math.hypot(...across(opposite)) + rect.height];
    return { x: centreX(rim) - side / 2, y: centreY(rim) - side / 2, width: side, height: side };
  });
}
