import { isInFellowBox } from '../layout/fellow-eye.js';
import type { Sheet } from '../layout/sheet.js';
import { after, before, phraseOf, type Row, type Token } from '../layout/tokens.js';
import { isMeasure } from '../vocabulary/terms.js';
import type { Entry } from './entries.js';

// A page also prints numbers that were not measured on this eye today: limits, defaults, old values, the other eye's.

const SENTENCE_END = /[.;!?](?= \p{Lu})|[。；]/u;
/** Not the end of "<R>". */
const LIMIT_SIGN = /(?:[<≤≥]|(?<!<\p{L}{1,2} ?)>)=? ?$/u;
const FOOTNOTE_MARK = /^(?: ?(?:mm|[uµμ]m|D|dpt))? ?([†‡§*¹²³]+|[tf]\b)/;

export function withoutAsides(entry: Entry, sheet: Sheet): Entry[] {
  const { label, values, qualifiers } = entry;
  const isAside =
    qualifiers.includes('comparison') ||
    isInFellowBox(label, sheet) ||
    isInEarlierSection(label, sheet) ||
    (values[0]?.row === label.row && phraseOf(label).some((word) => isSupposition(word, label)));
  const isMeasured = (value: Token): boolean =>
    !LIMIT_SIGN.test(value.row.text.slice(0, value.start)) &&
    !runsIntoProse(value) &&
    !isFootnotedDefault(value, sheet);
  return isAside ? [] : [{ ...entry, values: values.filter(isMeasured) }];
}

function isSupposition(word: Token, label: Token): boolean {
  if (word.term !== 'supposed' || word.bracketed) return false;
  return !SENTENCE_END.test(label.row.text.slice(Math.min(word.start, label.start), Math.max(word.end, label.end)));
}

/** OCR drops the spaces of small print, and its words can then not be looked up: "4.50mmisassumedbytheformula". */
function runsIntoProse(value: Token): boolean {
  return [after(value), after(value, 2)].some(
    (word) => word?.kind === 'word' && word.start === before(word)?.end && /^[a-z]{12}/.test(word.text),
  );
}

function isFootnotedDefault({ row, end }: Token, { rows, source }: Sheet): boolean {
  const mark = FOOTNOTE_MARK.exec(row.text.slice(end))?.[1];
  if (!mark) return false;
  // OCR reads a dagger as a letter, and not always as the same one.
  const isItsNote = ({ text }: Row): boolean => text.startsWith(mark) || (source === 'ocr' && /[tf†]/.test(mark));
  return rows
    .slice(row.index + 1)
    .some((note) => isItsNote(note) && note.tokens.some(({ term }) => term === 'supposed'));
}

/** The labels that stand in an unbroken line under a title such as "Before LASIK (2003)". */
function isInEarlierSection(label: Token, { rows, tokens }: Sheet): boolean {
  const isInLine = (token: Token): boolean =>
    Math.abs(token.rect.x - label.rect.x) < label.rect.height && before(token)?.phrase !== token.phrase;
  if (!tokens.some((token) => token.term === 'comparison' && isInLine(token))) return false;
  let lastY = label.row.y;
  for (const row of rows.slice(0, label.row.index).reverse()) {
    const above = row.tokens.find(isInLine);
    if (!above) continue;
    if (lastY - row.y > 3 * row.height) return false;
    if (!isMeasure(above.term) && above.term !== 'otherMeasure') return isTitleOfEarlierValues(above);
    lastY = row.y;
  }
  return false;
}

const isTitleOfEarlierValues = (title: Token): boolean =>
  title.term === 'comparison' &&
  title.row.tokens.every(({ kind, term, bracketed }) => term === 'comparison' || kind === 'date' || bracketed);
