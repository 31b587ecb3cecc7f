import { parsePin } from '#biometry';
import { findPin } from '#client';

/** The shell splits a PIN typed with spaces. */
export function joinSpacedPin(words: string[]): string[] {
  return parsePin(words.join(' ')) ? [words.join(' ')] : words;
}

/** Each PIN once, because a wrong one given twice would cost two of its three tries. */
export function distinctPins(texts: string[]): string[] {
  return [...new Set(texts.map((text) => findPin(text) ?? text))];
}
