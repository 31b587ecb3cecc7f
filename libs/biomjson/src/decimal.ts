const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;
const FULL_WIDTH = /[\uff0b-\uff19]/g;

/**
 * A number as people type it: "23.45" or "23,45". Null for anything else, a blank included.
 * No measurement reaches 1,000, so a comma never groups thousands.
 */
export function parseDecimal(text: string): number | null {
  const plain = text
    .trim()
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'))
    .replace(/^[−–]/, '-')
    .replace(',', '.');
  const value = DECIMAL.test(plain) ? Number(plain) : NaN;
  // Adding zero turns -0 into 0.
  return Number.isFinite(value) ? value + 0 : null;
}
