import { EYES, type FieldPath, type NumberField, type PageBox, type Verification } from '#biometry';

type Fields = Verification['fields'];

/** A box's place once its page is turned clockwise by so many quarters. */
export function turnBox(box: PageBox, quarters: number): PageBox {
  const [x, y, width, height] = box;
  return quarters % 4 === 0 ? box : turnBox([1 - y - height, x, height, width], quarters - 1);
}

// Reports print the second of each pair to the right of the first, or below it.
const IN_READING_ORDER: [NumberField, NumberField][] = [
  ['K1_magnitude', 'K1_axis'],
  ['K2_magnitude', 'K2_axis'],
  ['K1_magnitude', 'K2_magnitude'],
  ['AL', 'ACD'],
  ['AL', 'K1_magnitude'],
  ['ACD', 'LT'],
];
const PAIRS = EYES.flatMap((eye) => IN_READING_ORDER.map((pair) => pair.map((field): FieldPath => `${eye}.${field}`)));

/**
 * The clockwise quarter turns that make a page readable, judged from its boxes alone: a number with decimals is
 * wider than it is tall, and the order of the numbers tells up from down. `aspect` is the page's width over its height.
 */
export function uprightQuarters(fields: Fields, page: number, aspect: number): number {
  const boxOf = (path: string): PageBox | null => {
    const check = fields[path as FieldPath];
    return check?.page === page ? check.box : null;
  };
  const long = Object.keys(fields).flatMap((path) => (/axis|CCT/.test(path) || !boxOf(path) ? [] : [boxOf(path)!]));
  const tall = long.filter(([, , width, height]) => height > width * aspect);
  const quarters = tall.length * 2 > long.length ? 1 : 0;

  let votes = 0;
  for (const [first, second] of PAIRS.map((pair) => pair.map(boxOf))) {
    if (!first || !second) continue;
    const [a, b] = [turnBox(first, quarters), turnBox(second, quarters)];
    const onOneLine = Math.abs(b[1] - a[1]) < a[3];
    votes += Math.sign(onOneLine ? b[0] - a[0] : b[1] - a[1]);
  }
  return votes < 0 ? quarters + 2 : quarters;
}
