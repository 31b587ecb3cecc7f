import type { Word } from '../document.js';
import { between, bottomOf, rightOf } from '../geometry.js';
import type { Glyph } from './glyphs.js';

/** In line heights. The narrowest common space is 0.22, and letter-spacing stays below this. */
const WORD_GAP = 0.17;

export function toWords(glyphs: Glyph[]): Word[] {
  const pieces: Glyph[][] = [];
  for (const glyph of withoutRepeats(glyphs)) {
    const piece = pieces.at(-1);
    if (piece && continues(piece.at(-1)!, glyph)) piece.push(glyph);
    else pieces.push([glyph]);
  }
  return joinAbutting(pieces).map(toWord);
}

/** Printer drivers make bold by drawing a string several times, each a little shifted. */
function withoutRepeats(glyphs: Glyph[]): Glyph[] {
  const CELL = 8;
  const seen = new Map<number, Glyph[]>();
  return glyphs.filter((glyph) => {
    const { x, y, width, height } = glyph.rect;
    const key = (row: number): number => glyph.code * 4096 + row;
    const isRepeat = ({ rect, run }: Glyph): boolean =>
      run !== glyph.run && Math.abs(rect.x - x) < 0.6 * width && Math.abs(rect.y - y) < 0.25 * height;
    const row = Math.floor(y / CELL);
    for (let near = row - 1; near <= row + 1; near++) if (seen.get(key(near))?.some(isRepeat)) return false;
    const cell = seen.get(key(row));
    if (cell) cell.push(glyph);
    else seen.set(key(row), [glyph]);
    return true;
  });
}

function continues({ rect: before, run, text }: Glyph, next: Glyph): boolean {
  const size = Math.max(before.height, next.rect.height);
  const gap = next.rect.x - rightOf(before);
  // The letters of a ligature share one box.
  const backwards = run === next.run ? next.rect.x < before.x - 0.1 * size : gap < -0.25 * size;
  // A raised or smaller digit is a footnote mark, and must not lengthen the number before it.
  const drop = (bottomOf(next.rect) - bottomOf(before)) / size;
  const isSubscript = drop > 0 && drop < 0.45 && next.rect.height < 0.9 * size && /\p{L}/u.test(text);
  const sameLine = Math.abs(drop) < 0.2 || isSubscript;
  // A space between a large word and a small one may be the small font's.
  return !next.spaced && !backwards && sameLine && gap < WORD_GAP * Math.min(before.height, next.rect.height);
}

/** The parts of one word need not follow each other in the file. */
function joinAbutting(pieces: Glyph[][]): Glyph[][] {
  const CELL = 4;
  const byLine = new Map<number, Glyph[][]>();
  const words: Glyph[][] = [];
  for (const piece of pieces.sort((a, b) => a[0]!.rect.x - b[0]!.rect.x)) {
    const first = piece[0]!;
    const line = Math.round(bottomOf(first.rect) / CELL);
    const before = [line, line - 1, line + 1]
      .map((near) => byLine.get(near)?.at(-1))
      .find((word) => word && word.at(-1)!.run !== first.run && continues(word.at(-1)!, { ...first, spaced: false }));
    if (before) {
      for (const glyph of piece) before.push(glyph);
    } else {
      words.push(piece);
      byLine.set(line, [piece]);
    }
  }
  return words;
}

function toWord(glyphs: Glyph[]): Word {
  let text = '';
  let top = Infinity;
  let bottom = -Infinity;
  let right = -Infinity;
  const edges: Word['edges'] = [];
  for (const { text: character, rect } of glyphs) {
    text += character;
    while (edges.length < text.length) edges.push([rect.x, rightOf(rect)]);
    top = Math.min(top, rect.y);
    bottom = Math.max(bottom, bottomOf(rect));
    right = Math.max(right, rightOf(rect));
  }
  return { text, rect: between(glyphs[0]!.rect.x, top, right, bottom), confidence: 1, edges };
}
