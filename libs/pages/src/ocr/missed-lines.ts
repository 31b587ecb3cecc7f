import type { Rect } from '../document.js';
import { areaOf, around, bottomOf, grow, overlap, rightOf } from '../geometry.js';
import type { Line } from './detect.js';

const MAX_LINES = 24;

/**
 * The detector passes over headings that are far larger than the body text, and over lone letters. On a report those
 * name the eye. This gives a line for each row of letter-like marks that no detected line holds.
 */
export function missedLines(marks: Rect[], lines: Line[], letterHeight: number): Line[] {
  const missed = marks.filter((mark) => {
    const isLetter =
      mark.height > 0.75 * letterHeight && mark.width > 0.25 * mark.height && mark.width < 2.4 * mark.height;
    return (
      isLetter &&
      !lines.some((line) => overlap(line, mark) > (mark.height > 1.8 * letterHeight ? 0.9 : 0.4) * areaOf(mark))
    );
  });
  const rows: Rect[] = [];
  for (const mark of missed.sort((a, b) => a.x - b.x)) {
    const index = rows.findIndex((row) => isLevel(row, mark) && mark.x - rightOf(row) < 0.8 * row.height);
    if (index < 0) rows.push(mark);
    else rows[index] = union(rows[index]!, mark);
  }
  // A large word may have been detected in part.
  const completed = rows.map((row) =>
    marks
      .filter(
        (mark) =>
          row.height > 1.8 * letterHeight && isLevel(row, mark) && overlap(grow(row, 0.4 * row.height, 0), mark) > 0,
      )
      .reduce(union, row),
  );
  // The grain of a photograph gives such marks too, but in crowds.
  const standsClear = (row: Rect): boolean =>
    missed.every((mark) => isLevel(row, mark) || overlap(grow(row, 0.5 * letterHeight), mark) === 0);
  return completed
    .filter(standsClear)
    .sort((a, b) => b.height - a.height)
    .slice(0, MAX_LINES)
    .map((row) => ({ ...grow(row, 0.3 * row.height, 0.25 * row.height), slope: 0 }));
}

function isLevel(a: Rect, b: Rect): boolean {
  return Math.abs(a.y - b.y) + Math.abs(bottomOf(a) - bottomOf(b)) < 0.4 * Math.max(a.height, b.height);
}

function union(a: Rect, b: Rect): Rect {
  return around([
    [a.x, a.y],
    [b.x, b.y],
    [rightOf(a), bottomOf(a)],
    [rightOf(b), bottomOf(b)],
  ]);
}
