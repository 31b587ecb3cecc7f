import { EYES, type EyeSide, type NumberField } from '#biometry';
import type { Page, Rect, Word } from '#pages';
import type { Report } from '../interpret.js';
import { looksMeasured } from '../layout/cells.js';
import type { Entry } from '../layout/entries.js';
import { isWanted, type Layout, type PlacedCell } from '../layout/layout.js';
import { sectionTitleOver } from '../layout/titles.js';
import { isLensRow } from '../lens-tables/find.js';
import { minBy } from '../lists.js';
import { around, centreX, centreY, gapX, gapY, overlaps, rightOf } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { after, isInSentence, isValue, isWord, printedAfter, unitAfter, type Token } from '../text/tokens.js';
import type { Reading } from '../values/reading.js';
import type { MeasureTerm, Term } from '../vocabulary/terms.js';
import type { Gap } from './record.js';

// Printed but unread is not absent. For each field that a report did not give, this looks at the place where it should be.

const LABELS: [NumberField, ...MeasureTerm[]][] = [
  ['AL', 'AL'],
  ['ACD', 'ACD'],
  ['LT', 'LT'],
  ['CCT', 'CCT'],
  ['WTW', 'WTW'],
  ['K1_magnitude', 'K1', 'bothK'],
  ['K2_magnitude', 'K2', 'bothK'],
  ['PK1_magnitude', 'PK1'],
  ['PK2_magnitude', 'PK2'],
];
/** Bounds the time that a page full of empty labels can take. */
const MAX_PLACES = 3;
const NOT_TODAYS: Term[] = ['lensConstant', 'comparison', 'fellowEye'];

export async function findGaps(page: Page, report: Report): Promise<Gap[]> {
  const { layout, readings, profile } = report;
  const gaps: Gap[] = [];
  const expected = profile?.alwaysPrints?.flatMap(({ on, fields }) => (on.test(layout.sheet.text) ? fields : [])) ?? [];
  for (const eye of readings.length > 0 && !report.isPlugged ? EYES : []) {
    const ofEye = readings.filter((reading) => reading.eye === eye && reading.field !== 'keratometric_index');
    const add = (field: NumberField, why: Gap['why'], rect?: Rect): number =>
      gaps.push({ eye, field, why, page: page.number, box: rect ? page.locate(rect) : null });

    for (const [field, ...terms] of LABELS.filter(([name]) => !ofEye.some((reading) => reading.field === name))) {
      const own = layout.cells.filter((cell) => cell.eye === eye && terms.includes(cell.entry.term));
      const isBlank = own.some(({ first, unwanted }) => first.kind === 'blank' && !unwanted);
      const { labelled, alike } = isBlank ? { labelled: [], alike: [] } : placesOf(terms, eye, layout);
      let unread = isBlank ? undefined : unlabelledNumber(field, eye, layout)?.rect;
      for (const place of [...labelled.slice(0, MAX_PLACES), ...alike]) {
        if (!unread && (await holdsSomething(place, page, layout))) unread = place;
      }
      if (unread) add(field, 'unread', unread);
      else if (isBlank || labelled.length > 0) add(field, 'blank');
      else if (ofEye.length > 0 && (expected.includes(field) || hasPartner(field, ofEye))) add(field, 'missing');
    }
    for (const { field, rect } of withoutAxis(ofEye, readings))
      add(field.replace('magnitude', 'axis') as NumberField, 'missing', rect);
  }
  return gaps;
}

/** A cornea has two meridians. */
const hasPartner = (field: NumberField, ofEye: Reading[]): boolean =>
  field.includes('K') &&
  ofEye.some((other) => other.field === field.replace(/[12]/, (digit) => (digit === '1' ? '2' : '1')));

/** Powers that lack an axis, on a report that prints axes, and on a cornea that has some. */
function withoutAxis(ofEye: Reading[], all: Reading[]): Reading[] {
  return ofEye.filter(({ field, value, mark }) => {
    const [, surface] = /^(P?K)\d_magnitude$/.exec(field) ?? [];
    const isSpherical = ofEye.some(
      (other) => other.field !== field && hasPartner(field as NumberField, [other]) && other.value === value,
    );
    const printsAxes = all.some((other) => other.field.startsWith(`${surface}`) && other.field.endsWith('axis'));
    return surface && printsAxes && !isSpherical && mark !== 'edited';
  });
}

/** A number with the size and the unit of a length or a K, in the eye's block, under a label that we do not know. */
function unlabelledNumber(field: NumberField, eye: EyeSide, { sheet, cells, eyeOf }: Layout): Token | undefined {
  const [unit, least, most] = field === 'AL' ? ['mm', 20, 32] : /^K/.test(field) ? ['D', 36, 52] : [];
  const isUnderstood = (token: Token): boolean =>
    cells.some(({ first, power, entry, surface, unwanted }) => {
      if (unwanted === 'stray' && entry.inColumn) return false;
      const isOtherK = /^(mean|total)K$/.test(entry.term) && !hasAxisAfter(token);
      return (first === token || power?.token === token) && (isOtherK || surface === 'total' || entry.term !== 'meanK');
    });
  return sheet.tokens.find((token) => {
    if (token.kind !== 'number' || !unit || token.decimals === 0) return false;
    if (unitAfter(token) !== unit && !(field === 'AL' && isSingleLength(token, sheet))) return false;
    const isLikely = token.value > (least ?? 0) && token.value < (most ?? 0) && (unit === 'mm' || hasAxisAfter(token));
    return isLikely && !isUnderstood(token) && !isInSentence(token) && eyeOf(token) === eye;
  });
}

/** A table of single readings may have no mean, and no units. */
const isSingleLength = (number: Token, { tokens }: Sheet): boolean =>
  !isLensRow(number) &&
  tokens.some(
    ({ term, rect, row }) =>
      term === 'AL' &&
      !row.tokens.some(isValue) &&
      rect.y < number.rect.y &&
      gapX(rect, number.rect) < 0 &&
      gapY(rect, number.rect) < 4 * rect.height,
  );

const hasAxisAfter = (power: Token): boolean =>
  [2, 3, 4, 5].some((steps) => after(power, steps)?.kind === 'at' || after(power, steps)?.unit === '°');

/** Where the number would stand: by its label as its neighbours stand by theirs, or as the other eye's does in its block. */
function placesOf(terms: MeasureTerm[], eye: EyeSide, layout: Layout): { labelled: Rect[]; alike: Rect[] } {
  const wanted = layout.cells.filter(
    (cell) => isWanted(cell) && !cell.entry.strange && (cell.length ?? cell.power ?? cell.radius),
  );
  const [own, others] = [
    wanted.filter((cell) => cell.eye === eye),
    wanted.filter((cell) => cell.eye && cell.eye !== eye),
  ];
  const isLabel = ({ term, strange, qualifiers, label, inColumn }: Entry): boolean =>
    terms.includes(term) &&
    (!strange || label.introduces) &&
    !inColumn &&
    !isInSentence(label, 2) &&
    ![...qualifiers, ...sectionTitleOver(label, layout.sheet)].some((other) => NOT_TODAYS.includes(other));
  const labels = layout.entries.filter(isLabel).map(({ label }) => label);
  const labelled = labels.flatMap((label) => byLabel(label, eye, own, layout));
  const alike = others
    .filter(({ entry }) => terms.includes(entry.term))
    .slice(0, 1)
    .flatMap((twin) => {
      const pairs = others.flatMap((other) =>
        own
          .filter(({ entry }) => entry.term === other.entry.term && entry.inColumn === twin.entry.inColumn)
          .map((cell) => [other, cell] as const),
      );
      const [from, to] = minBy(pairs, ([other]) => distance(other.first.rect, twin.first.rect)) ?? [];
      // Only blocks side by side have their rows alike.
      return from && to && from.first.row === to.first.row
        ? moved(twin.first.rect, to.first.rect.x - from.first.rect.x, 0)
        : [];
    });
  const hasOwnLabel = labels.some((label) => layout.eyeOf(label) === eye);
  return hasOwnLabel ? { labelled: [...labelled, ...alike], alike: [] } : { labelled, alike };
}

function byLabel(label: Token, eye: EyeSide, own: PlacedCell[], { eyeOf, bandOf }: Layout): Rect[] {
  const { rect } = label;
  const models = own.filter(({ entry }) =>
    entry.inColumn
      ? entry.label.row === label.row && (eyeOf(label) === eye || eyeOf(label) === eyeOf(entry.label))
      : bandOf(entry.label) === bandOf(label) &&
        gapX(entry.label.rect, rect) < rect.height &&
        gapY(entry.label.rect, rect) < 8 * rect.height,
  );
  const model = minBy(models, ({ entry, isSummary }) => distance(entry.label.rect, rect) - Number(isSummary));
  if (model?.entry.inColumn) return [moved(model.first.rect, centreX(rect) - centreX(model.entry.label.rect), 0)];
  if (model) return [moved(model.first.rect, 0, centreY(rect) - centreY(model.entry.label.rect))];
  const isUnit = (word: Word): boolean =>
    /[\])]/.test(word.text) && word.rect.x >= rect.x && gapX(word.rect, rect) < 2 * rect.height;
  const words = around([label, ...label.row.words.map(({ word }) => word).filter(isUnit)]);
  const isAnswered = label.introduces || /^ ?[[(]/.test(printedAfter(label));
  return isAnswered && eyeOf(label) === eye
    ? [{ ...rect, x: rightOf(words) + 0.6 * rect.height, width: 3 * rect.height }]
    : [];
}

const distance = (a: Rect, b: Rect): number => Math.hypot(a.x - b.x, a.y - b.y);
const moved = (rect: Rect, x: number, y: number): Rect => ({ ...rect, x: rect.x + x, y: rect.y + y });

async function holdsSomething(place: Rect, page: Page, { sheet, cells }: Layout): Promise<boolean> {
  const core = { ...place, y: place.y + place.height / 4, height: place.height / 2 };
  if (page.markups.some(({ kind, rect }) => kind !== 'note' && overlaps(rect, core))) return true;
  const there = sheet.tokens.filter(({ rect }) => overlaps(rect, core));
  const saysNone = ({ kind, term }: Token): boolean => kind === 'blank' || term === 'none' || term === 'assumed';
  const isAnothers = (token: Token): boolean =>
    cells.some(
      (cell) =>
        cell.first === token &&
        (isWanted(cell) ? looksMeasured(cell) : cell.unwanted !== 'stray' && cell.unwanted !== 'otherColumn'),
    );
  if (there.some((token) => saysNone(token) || isAnothers(token))) return false;
  if (there.some((token) => !token.bracketed && (token.kind === 'number' || (isWord(token) && page.source !== 'ocr'))))
    return true;
  // OCR makes words of dashes too, so the ink decides. That of the label and the unit is known.
  const known = there.filter(({ kind }) => kind !== 'word').map(({ rect }) => rect);
  const left = Math.max(
    place.x,
    ...known.filter((rect) => centreX(rect) < centreX(place)).map((rect) => rightOf(rect) + rect.height / 2),
  );
  const right = Math.min(rightOf(place), ...known.filter((rect) => centreX(rect) >= centreX(place)).map(({ x }) => x));
  return right - left > 0.8 * place.height && page.hasInk({ ...place, x: left, width: right - left });
}
