import type { EyeSide } from '#biometry';
import { distinct } from '../lists.js';
import { gapX, gapY } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { after, before, printedAfter, printedBefore, type Token } from '../text/tokens.js';
import { isEyeName, isMeasure } from '../vocabulary/terms.js';

const EMPTY_BOX = /(?:[☐□○◯]|\[ \]|\( \)) ?$/;
const TICKED_BOX = /(?:[☒☑✓✔■●◉]|\[[xX]\]|\([xX]\)) ?$/;
const SURE_OF_LETTER = 0.95;
const MIN_HEADING_SIZE = 0.5;

export const eyeNamedBy = (token: Token): EyeSide => (token.term === 'right' ? 'right_eye' : 'left_eye');
export const isUnticked = (token: Token): boolean => EMPTY_BOX.test(printedBefore(token));
const isTicked = (token: Token): boolean => TICKED_BOX.test(printedBefore(token));

/** The words that really name an eye of this report. */
export function eyeNamesOn(sheet: Sheet): Token[] {
  const labels = sheet.tokens.filter(({ term }) => isMeasure(term));
  // OCR finds a letter or two in the speckle of maps and photographs, but smaller than the report's own text.
  const usual = labels.map(({ rect }) => rect.height).sort((a, b) => a - b)[labels.length >> 1] ?? 0;
  const isSmudge = ({ text, rect }: Token): boolean =>
    sheet.source === 'ocr' && text.length <= 2 && rect.height <= MIN_HEADING_SIZE * usual;
  // "Fellow eye (left)" heads a box at the side of the other eye's values.
  const isBesideBlock = (name: Token): boolean =>
    name.inPhrase.some(({ term }) => term === 'fellowEye') &&
    labels.some(({ rect }) => rect.x < name.rect.x - 12 * rect.height && gapY(rect, name.rect) < 2 * rect.height);
  const all = sheet.tokens.filter(
    (token) => isEyeName(token.term) && !isSmudge(token) && !isQualityLabel(token, sheet),
  );
  return all
    .filter((name) => name.text.length > 1 || isLetterForEye(name, all, sheet))
    .filter((name) => !isNotChosen(name, sheet) && !isBesideBlock(name));
}

/** OCR reads "QS:" as "OS:". Its answer is a word, and no "OD:" goes with it. */
function isQualityLabel(name: Token, { source, tokens }: Sheet): boolean {
  const answer = after(name);
  if (source !== 'ocr' || name.text !== 'os' || !name.introduces || !answer) return false;
  const isAnswered = answer.kind === 'word' || answer.text === 'ok';
  return isAnswered && !tokens.some(({ term, introduces }) => term === 'right' && introduces);
}

/** A lone R may be a radius and a lone L a speck, so each needs the other in line with it, or a clear frame. */
function isLetterForEye(token: Token, names: Token[], { tokens }: Sheet): boolean {
  const framed = /[<[(] ?$/.test(printedBefore(token)) && /^ ?[>\])]/.test(printedAfter(token));
  if (framed && token.inPhrase.length === 1) return true;
  if (before(token)?.term === 'eye' || after(token)?.term === 'eye') return true;
  if (names.some(({ text }) => text === 'od' || text === 'os')) return false;
  const isHeadAbove = ({ term, rect }: Token): boolean =>
    term === 'eye' && gapX(rect, token.rect) < 0 && rect.y < token.rect.y && gapY(rect, token.rect) < 6 * rect.height;
  const isPartner = ({ term, text, rect }: Token): boolean =>
    term !== token.term &&
    text.length === 1 &&
    (gapY(rect, token.rect) < 0 || gapX(rect, token.rect) < token.rect.height);
  return opensReport(token, tokens) || (token.index === 0 && tokens.some(isHeadAbove)) || names.some(isPartner);
}

/** A report of one eye has no other letter to go by. Its own has a line to itself, flush over the first label. */
function opensReport({ row, rect, confidence }: Token, tokens: Token[]): boolean {
  const label = tokens.find(({ term }) => isMeasure(term));
  if (!label || !/^[RL]$/.test(row.text) || confidence < SURE_OF_LETTER) return false;
  const down = label.rect.y - rect.y;
  return Math.abs(label.rect.x - rect.x) < rect.height && down > 0 && down < 5 * rect.height;
}

/** Of "Eye: ☐ Right ☒ Left" only the ticked name counts, and neither where the tick cannot be read. */
function isNotChosen(name: Token, { rows }: Sheet): boolean {
  const { row } = name;
  const names = row.tokens.filter(({ term }) => isEyeName(term));
  const rival = names.find(({ term, rect }) => term !== name.term && gapX(rect, name.rect) < 8 * rect.height);
  if (!rival) return false;
  if (isTicked(name)) return isTicked(rival);
  if (isTicked(rival) || isUnticked(name) || isUnticked(rival)) return true;

  const lead = row.tokens.slice(0, names[0]?.index);
  const below = rows.slice(row.index + 1, row.index + 4).flatMap(({ tokens }) => tokens);
  const numberUnder = (head: Token): Token[] =>
    below.filter(({ kind, rect }) => kind === 'number' && gapX(rect, head.rect) < 0).slice(0, 1);
  const columns = distinct([name, rival].flatMap(numberUnder)).length;
  return lead.some(({ introduces }) => introduces) && columns < (lead.some(({ term }) => term === 'eye') ? 2 : 1);
}
