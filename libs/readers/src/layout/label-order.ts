import { centreX, gapX, rightOf } from '../text/geometry.js';
import { after, before, isValue, isWord, type Row, type Token } from '../text/tokens.js';
import { groupBy } from '../lists.js';
import { isEyeName, isMeasure } from '../vocabulary/terms.js';
import type { Blocks } from './blocks.js';
import { fitsLabel } from './cells.js';
import type { Entry } from './entries.js';

// Most pages put a value after its label or under it. These are the other ways.

const MIN_LABELS_FOR_A_HABIT = 3;
const MIN_TOKENS_IN_RUNNING_TEXT = 8;

/** "23.45 mm AL   3.12 mm ACD": where rows begin with a number and end with a label, each label follows its value. */
export function withTrailingLabels(entries: Entry[]): Entry[] {
  const rows = [...groupBy(entries, ({ label }) => label.row)].filter(([row]) => row.tokens.some(isValue));
  const trailing = rows.filter(([row, ofRow]) => opensWithValue(row) && ofRow.at(-1)?.values.length === 0);
  if (trailing.length < MIN_LABELS_FOR_A_HABIT || trailing.length < 0.75 * rows.length) return entries;
  return entries.map((entry) => ({ ...entry, values: valuesBefore(entry.label) }));
}

const opensWithValue = ({ tokens }: Row): boolean => {
  const first = tokens.find(({ term }) => !isEyeName(term));
  return first !== undefined && isValue(first) && first.text.length > 1;
};

function valuesBefore(label: Token): Token[] {
  const earlier = label.row.tokens.slice(0, label.index);
  const start = earlier.findLastIndex(({ kind, term }) => kind === 'word' || (term && !isEyeName(term)));
  return earlier.slice(start + 1).filter(isValue);
}

/** Tiles may have their caption under the number. Null unless more labels fit the number above than the one below. */
export function entriesOverLabels(heads: Entry[], rows: Row[], taken: Set<Token>): Entry[] | null {
  const nearest = ({ label }: Entry, direction: 1 | -1): Token[] => {
    const isInLine = (token: Token): boolean =>
      isValue(token) && token.inPhrase.some(({ rect }) => gapX(rect, label.rect) < 0);
    let found: Token | undefined;
    for (let index = label.row.index + direction; !found; index += direction) {
      const row = rows[index];
      if (!row || Math.abs(row.y - label.row.y) > 3 * label.rect.height) return [];
      found = row.tokens.find(isInLine);
    }
    return found.inPhrase.filter((token) => isValue(token) && !taken.has(token));
  };
  const countFitting = (direction: 1 | -1): number =>
    heads.filter((head) =>
      nearest(head, direction)
        .slice(0, 1)
        .some((token) => fitsLabel(head.term, token.value)),
    ).length;
  const above = countFitting(-1);
  if (above < MIN_LABELS_FOR_A_HABIT || above < countFitting(1) + 2) return null;
  return heads.map((head) => ({ ...head, values: nearest(head, -1), inColumn: true }));
}

/** A label may serve two rows, one for each eye, and stand level with the first or between the two. */
export function entriesInEyeRows(entries: Entry[], rows: Row[]): Entry[] {
  return rows.flatMap((row) => {
    const [name] = row.tokens;
    if (!name || !isEyeName(name.term) || row.tokens.some(({ term }) => isMeasure(term) && term !== 'axis')) return [];
    const serves = ({ label, values }: Entry): boolean => {
      if (label.rect.x > name.rect.x - name.rect.height || Math.abs(label.row.index - row.index) !== 1) return false;
      const names = label.row.tokens.filter(({ term }) => isEyeName(term));
      const distance = Math.abs(label.row.y - row.y) / row.height;
      if (values.length === 0 && names.length === 0) return distance < 1.3;
      return label.row.y < row.y && distance < 2.6 && names.length === 1 && names[0]?.term !== name.term;
    };
    const [entry, rival] = entries.filter(serves);
    return entry && !rival ? [{ ...entry, values: row.tokens.filter(isValue) }] : [];
  });
}

/** Running text may break its line between a label and the value. */
export function withWrappedValue(entry: Entry, rows: Row[]): Entry {
  const { label } = entry;
  const next = rows[label.row.index + 1];
  if (after(label) || label.inPhrase.length < MIN_TOKENS_IN_RUNNING_TEXT || !next) return entry;
  const end = next.tokens.findIndex(({ kind }) => kind === 'word' || kind === 'term');
  const opening = next.tokens.slice(0, end < 0 ? undefined : end);
  const goesOn = next.y - label.row.y < 2 * next.height && opening[1]?.kind === 'unit' && opening.at(-1)?.phrase === 0;
  return goesOn ? { ...entry, values: opening.filter(isValue) } : entry;
}

/**
 * Some tables put the label between the eyes: "23.45 mm   AL   23.50 mm". One with nothing after it may be the second
 * eye's own, so it takes what stands before it only in a line of labels that do so, and when it has no twin.
 */
export function withCentreLabels(entries: Entry[], blocks: Blocks): Entry[] {
  const firstEyes = ({ label, inColumn }: Entry): Token[] => {
    const [first, second] = blocks.bandOf(label)?.headings ?? [];
    if (!first || !second || inColumn || label.introduces || label.rect.x <= rightOf(first.rect)) return [];
    const share = (centreX(label.rect) - centreX(first.rect)) / (centreX(second.rect) - centreX(first.rect));
    const earlier = label.row.tokens.slice(0, label.index);
    const isLabel = (token: Token): boolean =>
      token.phrase !== label.phrase && (isWord(token) || (!!token.term && !/spread|axis/.test(token.term)));
    if (Math.abs(share - 0.5) >= 0.25 || earlier.some(isLabel)) return [];
    return earlier.filter((token) => isValue(token) && before(token)?.term !== 'spread');
  };
  return entries.map((entry) => {
    const earlier = firstEyes(entry).filter((token) => !entry.values.includes(token));
    const inBand = (earlier.length > 0 ? entries : []).filter(
      ({ label }) => blocks.bandOf(label) === blocks.bandOf(entry.label),
    );
    const isInLine = ({ label }: Entry): boolean => gapX(label.rect, entry.label.rect) < 4 * entry.label.rect.height;
    const isHabit = inBand.filter((other) => isInLine(other) && firstEyes(other)[0]).length >= MIN_LABELS_FOR_A_HABIT;
    const hasTwin = inBand.some(
      (other) => other.term === entry.term && !isInLine(other) && !other.qualifiers.includes('lensConstant'),
    );
    return entry.values.length > 0 || (isHabit && !hasTwin)
      ? { ...entry, values: [...earlier, ...entry.values] }
      : entry;
  });
}
