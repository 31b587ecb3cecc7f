import { gapX, union } from './geometry.js';
import type { Sheet } from './sheet.js';
import { phraseOf, type Token } from './tokens.js';

/** In heights of the text. */
const REACH = 9;

/** One eye's block may quote the other's values in a box at its side, headed "Fellow eye". */
export function isInFellowBox({ rect, row }: Token, { tokens, width }: Sheet): boolean {
  return tokens.some((title) => {
    if (title.term !== 'fellowEye') return false;
    const span = union(phraseOf(title).map((token) => token.rect));
    const down = (row.y - title.row.y) / rect.height;
    return (
      span.x > width / 2 && down > -0.5 && down < REACH && rect.x > span.x - 2 * rect.height && gapX(span, rect) <= 0
    );
  });
}
