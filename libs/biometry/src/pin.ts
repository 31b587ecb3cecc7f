export const PIN_DIGITS = 6;

export interface ParsedPin {
  /** The two words, which name the record. */
  name: string;
  digits: string;
}

// Word processors turn hyphens into other dashes.
const TYPED_PIN = new RegExp(`^([a-z]{1,32})[\\s\\p{Pd}]+([a-z]{1,32})[\\s\\p{Pd}]+([0-9]{${PIN_DIGITS}})$`, 'u');

/** Takes a PIN as people type it: in any case, with spaces for dashes. */
export function parsePin(typed: string): ParsedPin | null {
  const [, first, second, digits] = TYPED_PIN.exec(typed.trim().toLowerCase()) ?? [];
  return digits ? { name: `${first}-${second}`, digits } : null;
}

export function formatPin({ name, digits }: ParsedPin): string {
  return `${name}-${digits}`;
}
