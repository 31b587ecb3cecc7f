import { gapX } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { after, before, printedBefore, unitAfter, type Token } from '../text/tokens.js';
import { isLength } from '../vocabulary/terms.js';
import type { Layout, PlacedCell } from './layout.js';

/** A page also prints numbers that were not measured on this eye today. */
export const UNWANTED = {
  comparison: 'stands there for comparison: an earlier visit, a normal range or a difference',
  fellowEye: 'quotes the fellow eye',
  supposed: 'is a limit or a default, not a measurement',
  formulaInput: "is a lens constant or a formula's input",
  otherColumn: 'stands in another column than the one that counts',
  stray: 'belongs to a map, a scale or another table',
} as const;

export type Unwanted = keyof typeof UNWANTED;

const SENTENCE_END = /[.;!?](?= \p{Lu})|[。；]/u;
/** Not the end of "<R>". */
const LIMIT_SIGN = /(?:[<≤≥]|(?<!<\p{L}{1,2} ?)>)=? ?$/u;
/** Lens constants called ACD lie above this, and few measured chambers do. */
const MIN_LENS_CONSTANT_MM = 4.2;

export function whyUnmeasured(cell: PlacedCell, { cells, sheet }: Layout): Unwanted | undefined {
  const { entry, first, title, head } = cell;
  // A word such as "Previous" heads a column only if some value under it has a rival beside it.
  const hasRival = (other: PlacedCell): boolean =>
    other.head.includes('comparison') &&
    gapX(other.rect, cell.rect) < 0 &&
    cells.some((rival) => rival.entry === other.entry && !rival.head.includes('comparison'));
  if ([...entry.qualifiers, ...title].includes('comparison')) return 'comparison';
  if (head.includes('comparison') && cells.some(hasRival)) return 'comparison';
  if (isAboutFellowEye(cell)) return 'fellowEye';
  if (LIMIT_SIGN.test(printedBefore(first)) || isSupposed(cell) || runsIntoProse(first)) return 'supposed';
  return isFormulaInput(cell, sheet) ? 'formulaInput' : undefined;
}

/** Under "Fellow eye (OS)" values are the left eye's own, if that is their heading. */
function isAboutFellowEye({ entry: { label }, title, head, eye }: PlacedCell): boolean {
  const inRow = label.inPhrase.flatMap(({ term }) => term ?? []);
  const ownName = eye === 'right_eye' ? 'right' : 'left';
  return [title, head, inRow].some((terms) => terms.includes('fellowEye') && !terms.includes(ownName));
}

function isSupposed({ entry: { label }, first }: PlacedCell): boolean {
  const isInSameSentence = ({ start, end }: Token): boolean =>
    !SENTENCE_END.test(label.row.text.slice(Math.min(start, label.start), Math.max(end, label.end)));
  const words = first.row === label.row ? label.inPhrase : [];
  return words.some(
    (word) => (word.term === 'supposed' || word.term === 'assumed') && !word.bracketed && isInSameSentence(word),
  );
}

/** OCR drops the spaces of small print, and its words can then not be looked up: "4.50mmisassumedbytheformula". */
const runsIntoProse = (value: Token): boolean =>
  [after(value), after(value, 2)].some(
    (word) => word?.kind === 'word' && word.start === before(word)?.end && /^[a-z]{12}/.test(word.text),
  );

/** A depth or a thickness by a formula's name, and apart from the other lengths. "#" marks what was entered. */
function isFormulaInput({ entry: { label, term, qualifiers }, length, title }: PlacedCell, { rows }: Sheet): boolean {
  if (qualifiers.includes('lensConstant')) return true;
  if (!length || (term !== 'ACD' && term !== 'LT')) return false;
  if (/# ?$/.test(printedBefore(length.token))) return true;
  if (term === 'ACD' && length.value < MIN_LENS_CONSTANT_MM && !title.includes('lensConstant')) return false;
  if (term === 'ACD' && length.token.decimals > 2 && unitAfter(length.token) !== 'mm') return true;
  const near = (reach: number): Token[] =>
    rows
      .filter(({ y }) => Math.abs(y - label.row.y) < (reach + 0.7) * 1.5 * label.rect.height)
      .flatMap(({ tokens }) => tokens)
      .filter(({ rect }) => gapX(rect, label.rect) < 10 * label.rect.height);
  const isAmongLengths = near(1).some((other) => isLength(other.term) && other.term !== term);
  return !isAmongLengths && near(2).some((other) => other.term === 'lensConstant');
}
