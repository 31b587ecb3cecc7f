import { after, isInSentence, phraseText, printedAfter, type Token } from '../text/tokens.js';
import { doubted, type Reading } from '../values/reading.js';
import type { DoubtName } from '../verdict/doubts.js';
import { doubtsIn, FOOTNOTE_SIGN, type Remark } from './remarks.js';

/** OCR reads a dagger as one of these, and not always as the same one. */
const MISREAD_DAGGER = /^[tf+†‡]$/;
const MARK_AFTER = new RegExp(
  String.raw`^(?: ?[[(]?(?:mm|[uµμ]m|D|dpt)[\])]?)? ?(${FOOTNOTE_SIGN}|[tf+](?=\t|$| \D)|(?<! )(?:\d(?![\d.,])|[a-e]\b))`,
);

/** A mark on a value or its label ties it to a remark that need not name it. */
export function withFootnotes(readings: Reading[], remarks: Remark[], byOcr: boolean): Reading[] {
  return readings.map((reading) => {
    const marks = [reading.token, reading.cell?.entry.label].flatMap((token) => (token && markOn(token)) ?? []);
    const footnotes = marks.flatMap((mark) => notesOf(mark, remarks, byOcr));
    const doubts = footnotes.flatMap((footnote): DoubtName[] => {
      const plain = { ACD: 'external', aqueous_depth: 'internal' }[reading.field as string];
      const understood = doubtsIn(footnote, reading, readings);
      return understood.length > 0 || (plain && footnote.some(({ term }) => term === plain))
        ? understood
        : ['footnote'];
    });
    return doubted(reading, ...doubts);
  });
}

function markOn(token: Token): string | undefined {
  const next = after(token, after(token)?.kind === 'unit' ? 2 : 1);
  const isRaised =
    next?.text.length === 1 && next.phrase === token.phrase && next.rect.height < 0.85 * token.rect.height;
  return MARK_AFTER.exec(printedAfter(token))?.[1] ?? (isRaised && /\w/.test(next.text) ? next.text : undefined);
}

/** OCR may misread the small letter that opens a note, so a mark that finds none of its own takes any. */
function notesOf(mark: string, remarks: Remark[], byOcr: boolean): Remark[] {
  const own = remarks.filter((remark) => opensWith(remark, mark, byOcr));
  if (own.length > 0 || !byOcr || !/[a-e]/.test(mark)) return own;
  return remarks.filter(([first]) => first && /^\S \p{Lu}\p{Ll}/u.test(phraseText(first)) && isInSentence(first));
}

function opensWith(remark: Remark, mark: string, byOcr: boolean): boolean {
  const text = phraseText(remark[0] as Token);
  if (byOcr && MISREAD_DAGGER.test(mark))
    return (
      (MISREAD_DAGGER.test(text.charAt(0)) && /^. ?\p{Lu}/u.test(text)) || remark.some(({ term }) => term === 'assumed')
    );
  return text.startsWith(mark) && (/\W/.test(mark) ? text[mark.length] !== mark[0] : /^.[ )]/.test(text));
}
