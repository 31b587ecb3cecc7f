import { isInFellowBox } from '../layout/fellow-eye.js';
import type { Sheet } from '../layout/sheet.js';
import { after, before, phraseOf, type Token } from '../layout/tokens.js';
import type { Entry } from './entries.js';

const SENTENCE_END = /[.;!?](?= \p{Lu})|[。；]/u;

/** A page also prints numbers that were not measured on this eye today: limits, defaults, the other eye's. */
export function isAside({ label, values: [first], qualifiers }: Entry, sheet: Sheet): boolean {
  if (qualifiers.includes('comparison') || isInFellowBox(label, sheet)) return true;
  if (first?.row !== label.row) return false;
  const isLimit = /[<>≤≥]=? ?$/.test(label.row.text.slice(label.end, first.start)) && first.phrase === label.phrase;
  return isLimit || runsIntoProse(first) || phraseOf(label).some((word) => isSupposition(word, label));
}

/** OCR drops the spaces of small print, and its words can then not be looked up: "4.50mmisassumedbytheformula". */
function runsIntoProse(value: Token): boolean {
  return [after(value), after(value, 2)].some(
    (word) => word?.kind === 'word' && word.start === before(word)?.end && /^[a-z]{12}/.test(word.text),
  );
}

function isSupposition(word: Token, label: Token): boolean {
  const between = label.row.text.slice(Math.min(word.start, label.start), Math.max(word.end, label.end));
  return word.term === 'supposed' && !word.bracketed && !SENTENCE_END.test(between);
}
