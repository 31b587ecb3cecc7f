import type { Rect, Word } from '#pages';
import { centreY, rightOf, union } from './geometry.js';

/** Words at one height, from left to right. In `text`, a tab stands for a gap wider than a space. */
export interface Line {
  text: string;
  y: number;
  height: number;
  words: { word: Word; start: number }[];
}

// All as multiples of the text's height.
const WIDE_GAP = 0.9;
const MAX_STEP = 0.5;
const MAX_OVERLAP = 1.2;
const MAX_SIZE_RATIO = 2.1;

/** Each word joins the line whose last word is level with it, so a line may slope or bend as it does in a photo. */
export function linesOf(words: Word[]): Line[] {
  const chains: Word[][] = [];
  const ends: Rect[] = [];
  for (const word of words.filter(({ text }) => text.trim()).sort((a, b) => a.rect.x - b.rect.x)) {
    let best = chains.length;
    let lowest = Infinity;
    for (let index = 0; index < ends.length; index++) {
      const cost = costOfJoining(ends[index] as Rect, word.rect);
      if (cost >= lowest) continue;
      best = index;
      lowest = cost;
    }
    (chains[best] ??= []).push(word);
    ends[best] = word.rect;
  }
  return chains.map(toLine).sort((a, b) => a.y - b.y);
}

function costOfJoining(last: Rect, next: Rect): number {
  const step = Math.abs(centreY(last) - centreY(next)) / ((last.height + next.height) / 2);
  if (step > MAX_STEP) return Infinity;
  const height = Math.min(last.height, next.height);
  const gap = (next.x - rightOf(last)) / height;
  if (gap < -MAX_OVERLAP || Math.max(last.height, next.height) > MAX_SIZE_RATIO * height) return Infinity;
  // Of two lines that are as level, the nearer.
  return step + Math.min(Math.max(gap, 0), 20) / 50;
}

/** In a fixed-width font a space is as wide as a letter, and wider still between the ink of two words. */
function isWideGap(before: Word, word: Word): boolean {
  const height = Math.max(before.rect.height, word.rect.height);
  const letter = (before.rect.width + word.rect.width) / (before.text.length + word.text.length);
  return word.rect.x - rightOf(before.rect) > Math.max(WIDE_GAP * height, Math.min(1.95 * letter, 1.4 * height));
}

function toLine(chain: Word[]): Line {
  let text = '';
  const words = chain.map((word, index) => {
    const before = chain[index - 1];
    if (before) text += isWideGap(before, word) ? '\t' : ' ';
    const start = text.length;
    text += word.text;
    return { word, start };
  });
  const mean = (of: (rect: Rect) => number): number =>
    chain.reduce((sum, { rect }) => sum + of(rect), 0) / chain.length;
  return { text, words, y: mean(centreY), height: mean((rect) => rect.height) };
}

/** Where a stretch of a line's text stands, and how sure its least certain character is. */
export function spanOf(line: Line, start: number, end: number): { rect: Rect; confidence: number } {
  const rects: Rect[] = [];
  let confidence = 1;
  for (const { word, start: offset } of line.words) {
    if (offset >= end) break;
    const from = Math.max(start - offset, 0);
    const to = Math.min(end - offset, word.text.length);
    if (from >= to) continue;
    const x = word.edges[from]?.[0] ?? word.rect.x;
    const right = word.edges[to - 1]?.[1] ?? rightOf(word.rect);
    rects.push({ x, y: word.rect.y, width: right - x, height: word.rect.height });
    for (let at = from; at < to && word.confidence < 1; at++) {
      // OCR hesitates between a point and a comma, which mean the same.
      if (!'.,'.includes(word.text.charAt(at)))
        confidence = Math.min(confidence, word.confidences?.[at] ?? word.confidence);
    }
  }
  return { rect: rects.length === 1 ? (rects[0] as Rect) : union(rects), confidence };
}
