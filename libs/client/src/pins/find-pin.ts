import { formatPin, parsePin, PIN_DIGITS } from '#biometry';

const DASHED = `([a-z]{1,32}\\p{Pd}[a-z]{1,32}\\p{Pd}[0-9]{${PIN_DIGITS}})(?![0-9])`;
const IN_LINK = new RegExp(`(?:/pin/|pin=)${DASHED}`, 'iu');
const IN_TEXT = new RegExp(`(?:^|\\P{L})${DASHED}`, 'iu');

/**
 * The first PIN in a link or message, as `word-word-123456`, or null.
 * Spaces stand for dashes only when the PIN is all there is, or "patient id 123456 …" would be one.
 */
export function findPin(pasted: string): string | null {
  const text = pasted
    .replace(/\p{Cf}/gu, '')
    // Mail scanners wrap links in links, which escapes their slashes.
    .replace(/%([2-7][0-9a-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const pin = parsePin(IN_LINK.exec(text)?.[1] ?? IN_TEXT.exec(text)?.[1] ?? text);
  return pin && formatPin(pin);
}
