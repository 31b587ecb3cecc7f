import { bottomOf, quantile, rightOf } from '../geometry.js';
import type { Blob } from './blobs.js';
import { inkColumns, type LineInk } from './line-ink.js';

/** One character as the recogniser gives it: it tells only roughly where each stands. */
export interface Guess {
  text: string;
  confidence: number;
  centre: number;
  /** Follows a space. */
  spaced: boolean;
}

export interface Character extends Guess {
  left: number;
  right: number;
}

/** Sets the guesses against the ink: mends degree signs, finds each character's edges, and cuts the line into words. */
export function toWords(guesses: Guess[], ink: LineInk, width: number): Character[][] {
  const characters = withEdges(withDegreeSigns(guesses, ink), ink, width);
  const capital = ink.baseline - ink.top;
  const steps = characters.slice(1).map(({ centre }, index) => centre - characters[index]!.centre);
  const pitch = Math.min(quantile(steps, 0.5), 1.1 * capital);
  const words: Character[][] = [];
  characters.forEach((character, index) => {
    const before = characters[index - 1];
    if (!before || isWordBreak(before, character, capital, pitch)) words.push([character]);
    else words.at(-1)!.push(character);
  });
  return words;
}

const IN_NUMBER = /[\d.,]/;

/** The recogniser drops many spaces. One put inside a number would make a wrong one, so that takes a wide gap. */
function isWordBreak(before: Character, after: Character, capital: number, pitch: number): boolean {
  const gap = (after.left - before.right) / capital;
  const stride = (after.left + after.right - before.left - before.right) / 2 / pitch;
  if (IN_NUMBER.test(before.text) && IN_NUMBER.test(after.text)) {
    return after.spaced ? gap > 0.25 : gap > 0.6 && stride > 1.6;
  }
  if (after.spaced) return true;
  if (/\p{Script=Han}/u.test(before.text + after.text)) return gap > 0.7;
  const narrow = /[1Iil.,:;!|()[\]/°'-]/.test(before.text + after.text);
  return gap > (narrow ? 0.55 : 0.38) && stride > 1.2;
}

const DEGREE_LOOKALIKES = /[\doO%"'。º”?]/;

/** The recogniser reads "7°" as "70" or "79", or leaves the sign out. A small raised ring is told by its ink. */
function withDegreeSigns(guesses: Guess[], { marks, top, baseline }: LineInk): Guess[] {
  const capital = baseline - top;
  const result = [...guesses];
  const middleOf = (mark: Blob): number => mark.x + mark.width / 2;
  marks.forEach((mark, index) => {
    const [before, after] = [marks[index - 1], marks[index + 1]];
    const isRing =
      mark.y < top + 0.2 * capital &&
      bottomOf(mark) < baseline - 0.33 * capital &&
      Math.min(mark.width, mark.height) > 0.22 * capital &&
      mark.width < 0.7 * capital;
    const standsAlone = before && rightOf(before) <= mark.x + 1 && (!after || after.x >= rightOf(mark) - 1);
    if (!isRing || !standsAlone || before.height < 0.8 * capital) return;
    // Where the last character of the mark before would stand.
    const border = (middleOf(mark) + Math.max(middleOf(before), rightOf(before) - 0.35 * capital)) / 2;
    const end = Math.min(rightOf(mark) + 0.4 * capital, after ? (rightOf(mark) + after.x) / 2 + 1 : Infinity);
    const at = result.findLastIndex(({ centre }) => centre < end);
    const guess = result[at];
    if (!guess) return;
    const sign = { text: '°', confidence: 0.9, centre: middleOf(mark), spaced: false };
    if (guess.text === '°') {
      result[at] = { ...guess, confidence: Math.max(guess.confidence, sign.confidence) };
    } else if (guess.centre > border && result[at - 1] && result[at - 1]!.centre > before.x - 0.2 * capital) {
      if (DEGREE_LOOKALIKES.test(guess.text) && /\d/.test(result[at - 1]!.text)) result[at] = sign;
    } else if (/\d/.test(guess.text) && guess.centre > before.x - 0.2 * capital) {
      result.splice(at + 1, 0, sign);
    }
  });
  return result;
}

/** Two characters part at the widest gap in the ink between them, or else where the ink is thinnest. */
function withEdges(guesses: Guess[], { marks, top, baseline }: LineInk, width: number): Character[] {
  const columns = inkColumns(marks, width);
  const capital = baseline - top;
  const gaps: [start: number, end: number][] = [];
  for (let x = 0; x < columns.length; x++) {
    if (columns[x]) continue;
    if (x > 0 && !columns[x - 1]) gaps.at(-1)![1]++;
    else gaps.push([x, x + 1]);
  }

  function cut(from: number, to: number): number {
    const middle = (from + to) / 2;
    const score = ([start, end]: [number, number]): number =>
      Math.min(end, to) - Math.max(start, from) - 0.5 * Math.max(0, start - middle, middle - end);
    const [widest] = gaps.filter(([start, end]) => end > from && start < to).sort((a, b) => score(b) - score(a));
    if (widest) return Math.round((Math.max(widest[0], from) + Math.min(widest[1], to)) / 2);
    let best = Math.round(middle);
    const cost = (x: number): number => (columns[x] ?? 0) + 0.6 * Math.abs(x - middle);
    for (let x = Math.ceil(from); x < to; x++) if (cost(x) < cost(best)) best = x;
    return best;
  }

  const cuts = guesses.slice(1).map(({ centre }, index) => cut(guesses[index]!.centre, centre));
  return guesses.map((guess, index) => {
    // Ink close by that was not read stays within the edges, where a second opinion will see it.
    let left = Math.max(cuts[index - 1] ?? 0, Math.floor(guess.centre - 1.2 * capital));
    let right = Math.min(cuts[index] ?? width, Math.ceil(guess.centre + 1.2 * capital));
    while (left < right && !columns[left]) left++;
    while (right > left && !columns[right - 1]) right--;
    if (left < right) return { ...guess, left, right };
    const [from, to] = [cuts[index - 1] ?? 0, cuts[index] ?? width];
    return {
      ...guess,
      left: Math.max(from, guess.centre - 0.15 * capital),
      right: Math.min(to, guess.centre + 0.15 * capital),
    };
  });
}
