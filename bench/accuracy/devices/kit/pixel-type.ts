import type { Ink, Sheet } from '../../drawing/sheet.js';

const HEIGHT = 9;

/**
 * Screen type with strokes one pixel wide, which no outline font gives. A letter is its strokes, with spaces between;
 * a stroke is its corners, each a column and then a row in hexadecimal.
 */
const STROKES: Record<string, string> = {
  0: '103041473818070110',
  1: '0111 2028',
  2: '0110304143070848',
  3: '01103041433424 344547381807',
  4: '3830050646',
  5: '400004 13334447381807',
  6: '4130100107183847453404',
  7: '004041343524251618',
  8: '103041433414030110 1405071838474534',
  9: '0718384741301001031444',
  A: '08073031 316768 1656',
  B: '0008384745340434434130 0030',
  C: '5140100107184857',
  D: '00083856523000',
  E: '40000848 0434',
  F: '400008 0434',
  G: '5140100107183847 585434',
  H: '0008 5058 0454',
  I: '0008',
  J: '303728180706',
  K: '0008 401304 1458',
  L: '000848',
  M: '0800 023762 6068',
  N: '0800 0157 5058',
  O: '104051574818070110',
  P: '08004051534404',
  Q: '104051574818070110 3659',
  R: '08004051534404 445558',
  S: '413010010314344547381807',
  T: '0040 2028',
  U: '000718485750',
  V: '0001373861 6160',
  W: '00283850 5078a0',
  X: '00016768 60610708',
  Y: '00013438 606134',
  Z: '006061070868',
  a: '133344481807061545',
  b: '00083847443303',
  c: '4433130407183847',
  d: '40481807041343',
  e: '05454433130407183847',
  f: '100108 0313',
  g: '4818070413434a3b0b',
  h: '0008 1423334448',
  i: '00 0308',
  j: '00 030b',
  k: '0008 331505 1648',
  l: '0008',
  m: '0803233438 43536468',
  n: '0308 1423334448',
  o: '133344473818070413',
  p: '0b033344473808',
  q: '4b431304071848',
  r: '080313',
  s: '3423130437281807',
  t: '010718 0313',
  u: '0307182837 4348',
  v: '0304284443',
  w: '03041834586463',
  x: '03043738 33340708',
  y: '131728 43472a1b0b',
  z: '033334070838',
  µ: '0b03 183847 4348',
  '.': '08',
  ',': '1809',
  ':': '03 08',
  '-': '0515',
  '+': '0545 2327',
  '°': '10011221',
  "'": '0002',
  '/': '3008',
  '=': '0444 0646',
  '(': '1001091a',
  ')': '0011190a',
  '[': '10000a1a',
  ']': '00101a0a',
  '³': '00202404 1222',
};
const SPACE = 3;

type Dot = [x: number, y: number];

export function pixelWidth(sheet: Sheet, text: string): number {
  return [...text].reduce((sum, letter) => sum + advanceOf(sheet, letter), 0);
}

/** Cut off after `room`. A letter that has no strokes comes from the sheet's typeface. */
export function pixelText(sheet: Sheet, x: number, y: number, text: string, colour: Ink, room: number): void {
  const [start, top] = [Math.round(x), Math.round(y) - HEIGHT];
  const dots: Dot[] = [];
  let used = 0;
  for (const letter of text) {
    if (!STROKES[letter] && used < room) sheet.text(start + used, y, [letter, room - used, { colour, clipped: true }]);
    for (const [across, down] of dotsOf(letter))
      if (used + across < room) dots.push([start + used + across, top + down]);
    used += advanceOf(sheet, letter);
  }
  if (dots.length > 0) sheet.dots(dots, colour);
}

function advanceOf(sheet: Sheet, letter: string): number {
  if (letter === ' ') return SPACE;
  if (/\d/.test(letter)) return 6;
  if (!STROKES[letter]) return Math.round(sheet.widthOf(letter));
  return Math.max(/[.:]/.test(letter) ? 1 : 0, ...dotsOf(letter).map(([x]) => x)) + (/[A-Z]/.test(letter) ? 3 : 2);
}

function dotsOf(letter: string): Dot[] {
  const indent = letter === '1' ? 1 : 0;
  return (STROKES[letter]?.split(' ') ?? []).flatMap((stroke) => {
    const corners = (stroke.match(/../g) ?? []).map(([x = '', y = '']): Dot => [
      parseInt(x, 16) + indent,
      parseInt(y, 16),
    ]);
    return corners.flatMap(([x, y], index) => {
      const [toX, toY] = corners[index + 1] ?? [x, y];
      const length = Math.max(1, Math.abs(toX - x), Math.abs(toY - y));
      const along = (from: number, to: number, step: number): number =>
        Math.round(from + ((to - from) * step) / length);
      return Array.from({ length }, (_, step): Dot => [along(x, toX, step), along(y, toY, step)]);
    });
  });
}
