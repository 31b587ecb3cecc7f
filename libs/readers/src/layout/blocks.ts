import type { EyeSide } from '#biometry';
import type { Rect } from '#pages';
import { around, bottomOf, centreX, centreY, gapX, gapY, rightOf } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { after, before, isInSentence, isValue, isWord, phraseText, type Token } from '../text/tokens.js';
import { isEyeName, isLength, isMeasure } from '../vocabulary/terms.js';
import { topsOf } from './band-tops.js';
import {
  columnsBeside,
  columnsUnderBoth,
  columnsUnderOne,
  split,
  startOfSecondBlock,
  type Columns,
} from './dividers.js';
import { eyeNamedBy } from './eye-names.js';
import { namesFigure } from './figures.js';
import { findHeadings, namesBothEyes, type Heading } from './headings.js';

/** A strip of the report under one row of headings. Each of its columns is one eye's block, or nobody's. */
export interface Band {
  top: number;
  /** None where the eyes were told by the device's own order of columns. */
  headings: Heading[];
  columns: Columns;
}

export interface Blocks {
  bands: Band[];
  bandOf: (token: Token) => Band | undefined;
  /** Whose value this is; null where the page does not say. `rect` is the whole cell that the token begins. */
  eyeOf: (token: Token, rect?: Rect) => EyeSide | null;
}

const MIN_WORDS_IN_PROSE = 5;

/** `printsOdThenOs` is known of the device: its two blocks stand side by side, the right eye's first. */
export function findBlocks(sheet: Sheet, printsOdThenOs: boolean): Blocks {
  const names = findHeadings(sheet);
  const labels = sheet.tokens.filter((token) => isMeasure(token.term) && !isInSentence(token));
  const tops = topsOf(names.bands, labels, sheet.rows);
  // A large heading may stand beside its block's first rows, and the word under it lower still.
  if (printsOdThenOs && tops[0] !== undefined) tops[0] -= 4 * (labels[0]?.rect.height ?? 0);
  // The one eye that a page's maps name is the whole page's.
  const [only, another] = names.bands.flat();
  if (only && !another && namesFigure(only.rect, sheet)) tops[0] = -Infinity;
  const right = rightOf(around(sheet.tokens.filter((token) => !isInSentence(token))));
  const bands = names.bands.flatMap((band, index): Band[] => {
    const [top = 0, bottom = Infinity] = tops.slice(index);
    const isInside = ({ rect }: Token): boolean => centreY(rect) >= top && centreY(rect) < bottom;
    const inside = labels.filter(isInside);
    // Two blocks under one heading, further down a page of two columns, are still those columns.
    const pairAbove = names.bands.slice(0, index).findLast(namesBothEyes);
    const headings = pairAbove && !namesBothEyes(band) && startOfSecondBlock(inside) < Infinity ? pairAbove : band;
    if (namesBothEyes(headings)) {
      const beside = pairAbove && columnsBeside(pairAbove, headings, inside, right);
      return [{ top, headings, columns: beside ?? columnsUnderBoth(headings, inside, right) }];
    }
    if (sheet.source === 'ocr' && isOutOfLine(band, names.bands[index - 1])) return [{ top, headings, columns: [] }];
    // Two names with nothing between them are a choice, whose tick we cannot see.
    const between = sheet.rows.filter(
      ({ y }) => y > bottomOf(around(names.bands[index - 1] ?? band)) && y < around(band).y,
    );
    const isChoice = names.bands[index - 1]?.every(
      ({ eye, rect }) => eye !== band[0]?.eye && gapY(rect, around(band)) < 1.5 * rect.height,
    );
    if (
      isChoice &&
      between.length === 0 &&
      !labels.some(({ rect }) => centreY(rect) >= (tops[index - 1] ?? 0) && centreY(rect) < top)
    )
      return [{ top, headings, columns: [] }];
    const columns = columnsUnderOne(band, inside, printsOdThenOs);
    // A sentence that turns to the other eye ends this one's block, though it heads none.
    const turn = names.mentions.find(
      (name) =>
        isInside(name) &&
        name.rect.y > around(band).y &&
        gapX(around(name.inPhrase), around(inside)) < 0 &&
        eyeNamedBy(name) !== band[0]?.eye &&
        isLastNameInPhrase(name),
    );
    const end = turn ?? (sheet.source === 'ocr' ? misreadHeading(band, inside, sheet) : undefined);
    const rest = end && columns.length === 1 ? [{ top: end.rect.y, headings, columns: [] }] : [];
    return [{ top, headings, columns }, ...rest];
  });
  if (printsOdThenOs && bands.length === 0 && startOfSecondBlock(labels) < Infinity)
    bands.push({ top: -Infinity, headings: [], columns: split('right_eye', startOfSecondBlock(labels), 'left_eye') });

  const slashed = bands.length === 0 ? slashedNames(sheet) : null;
  const bandOf = (token: Token): Band | undefined => bands.findLast(({ top }) => top <= centreY(token.rect));
  function eyeOf(token: Token, rect = token.rect): EyeSide | null {
    if (isInProseAboutEyes(token)) return null;
    const slash = slashed && onlySlashIn(token.row.tokens);
    const name = inlineName(token, names.inline) ?? (slash && slashed[token.index < slash.index ? 0 : 1]);
    if (name) return eyeNamedBy(name);
    const { columns = [] } = bandOf(token) ?? {};
    // A sentence runs across both eyes' columns, and belongs to neither.
    if (columns.length > 1 && isInSentence(token)) return null;
    return columns.find(({ until }) => centreX(rect) < until)?.eye ?? null;
  }
  return { bands, bandOf, eyeOf };
}

const isLastNameInPhrase = (name: Token): boolean => name.inPhrase.findLast(({ term }) => isEyeName(term)) === name;

/** The headings of stacked eyes stand in line. One that does not may be a smudge, so what follows it is nobody's. */
function isOutOfLine([heading]: Heading[], above: Heading[] | undefined): boolean {
  if (!heading || !above || above.every(({ eye }) => eye === heading.eye)) return false;
  const isShort = heading.rect.width < 3 * heading.rect.height;
  return isShort && above.every(({ rect }) => gapX(rect, heading.rect) > 4 * rect.height);
}

/** A few odd signs, flush with the heading and just before the axial length comes again, are the other eye's name. */
function misreadHeading([heading]: Heading[], labels: Token[], { rows }: Sheet): Token | undefined {
  const [first, second] = labels.filter(({ term, row }) => term === 'AL' && row.tokens.some(isValue));
  const isOdd = (token: Token): boolean =>
    phraseText(token).length <= 4 &&
    !(token.term && token.text === phraseText(token).toLowerCase()) &&
    token.kind !== 'number';
  const between = first && second ? rows.slice(first.row.index + 1, second.row.index) : [];
  const openers = between.slice(-3).flatMap(({ tokens }) => tokens[0] ?? []);
  return openers.findLast((token) => heading && gapX(token.rect, heading.rect) < 0 && isOdd(token));
}

/** Only its grammar tells which eye a sentence's number belongs to, unless the eye opens it: "Left eye: …". */
function isInProseAboutEyes(token: Token): boolean {
  const phrase = token.inPhrase;
  const isProse = phrase.filter(isWord).length >= MIN_WORDS_IN_PROSE;
  return isProse && phrase.some((name, index) => isEyeName(name.term) && name.text.length > 1 && index > 1);
}

function inlineName(token: Token, inline: Token[]): Token | undefined {
  const inRow = inline.filter(
    (name) => name.row === token.row && (name.phrase === token.phrase || !isInSentence(name)),
  );
  const last = inRow.at(-1);
  if (!last) return undefined;
  // "23.45 mm OD, 23.50 mm OS": no number follows the last name.
  if (!token.row.tokens.slice(last.index + 1).some(isValue)) return inRow.find(({ index }) => index > token.index);
  const name = inRow.findLast(({ index }) => index < token.index);
  // In "R --- L Phakic" only the first name stands beside a value, and it reaches no further than the second.
  const nearest = token.row.tokens.slice(0, token.index).findLast(({ term }) => isEyeName(term));
  return nearest?.term === name?.term ? name : undefined;
}

/** The names of "OD / OS", where it heads values such as "23.45 / 23.61". */
function slashedNames({ tokens, rows }: Sheet): [Token, Token] | null {
  const first = tokens.find((token) => isEyeName(token.term) && after(token)?.kind === 'slash');
  const second = first && after(first, 2);
  if (!first || !second || !isEyeName(second.term) || second.term === first.term) return null;
  const isPair = ({ tokens }: Sheet['rows'][number]): unknown =>
    tokens.some(({ term }) => isLength(term)) && onlySlashIn(tokens);
  return rows.slice(first.row.index + 1).filter(isPair).length >= 2 ? [first, second] : null;
}

function onlySlashIn(tokens: Token[]): Token | undefined {
  const followsValue = (slash: Token): boolean => ['number', 'unit', 'blank'].includes(before(slash)?.kind ?? '');
  const [slash, another] = tokens.filter((token) => token.kind === 'slash' && !token.bracketed && followsValue(token));
  return another ? undefined : slash;
}
