import { CELL_GAP, type Box, type Sheet, type TextStyle } from '../../drawing/sheet.js';
import { table } from '../../layouts/parts.js';
import type { Random } from '../../random.js';

export type Column = number | [width: number, style: TextStyle];

export const RIGHT: TextStyle = { align: 'right' };
export const BOLD_RIGHT: TextStyle = { bold: true, align: 'right' };

/** A text that starts, ends or has its middle at x, by its alignment. */
export function put(sheet: Sheet, x: number, y: number, text: string, style: TextStyle = {}, room = sheet.width): void {
  const before = room * { left: 0, centre: 0.5, right: 1 }[style.align ?? 'left'];
  sheet.text(x - before, y, [text, room + CELL_GAP, style]);
}

/** Returns the baseline after the last row. */
export function grid(
  sheet: Sheet,
  x: number,
  y: number,
  step: number,
  columns: Column[],
  rows: string[][],
  style?: TextStyle,
): number {
  return sheet.rows(x, y, step, table(columns, rows), style);
}

export function lines(sheet: Sheet, x: number, y: number, step: number, texts: string[], style?: TextStyle): void {
  texts.forEach((text, row) => put(sheet, x, y + row * step, text, style));
}

/** What stands in braces is a true subscript: "K{1}". */
export function subscripted(sheet: Sheet, middle: number, y: number, text: string, size: number): void {
  const parts = text.split(/[{}]/).map((part, index) => {
    const style = { size: index % 2 ? size * 0.6 : size };
    return { part, style, drop: (index % 2) * size * 0.18, width: sheet.widthOf(part, style) };
  });
  let x = middle - parts.reduce((sum, { width }) => sum + width, 0) / 2;
  for (const { part, style, drop, width } of parts) {
    put(sheet, x, y + drop, part, style);
    x += width;
  }
}

/** A framed title, or one on grey. */
export function bar(sheet: Sheet, box: Box, title: string, grey?: number, style: TextStyle = {}): void {
  const [x, y, width, height] = box;
  if (grey === undefined) sheet.frame(...box);
  else sheet.fill(...box, grey);
  sheet.text(x + 3, y + height * 0.76, [title, width - 2, { align: 'centre', ...style }]);
}

/** A template that gives only the gap if one of its values is missing, with no unit left standing. */
export function whole(words: TemplateStringsArray, ...values: string[]): string {
  return values.find((value) => /^\s*(-+|n\/a|)$/.test(value)) ?? String.raw({ raw: words }, ...values);
}

/** In capitals and with no comma, as several devices print a name. */
export function familyFirst(family: string, given: string): string {
  return `${family} ${given}`.toUpperCase();
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** "09:41", or with three parts "09:41:07". */
export function clock(random: Random, parts = 2): string {
  return times(parts, (part) => String(part ? random.integer(0, 59) : random.integer(8, 17)).padStart(2, '0')).join(
    ':',
  );
}

/** A made-up figure that is no measurement, such as a deviation. */
export function figure(random: Random, low: number, high: number, decimals = 2): string {
  return random.between(low, high).toFixed(decimals);
}
