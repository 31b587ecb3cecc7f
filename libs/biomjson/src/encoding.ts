import { BiomError, LIMITS } from '#biometry';

/** Decodes a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if ((first === 0 && second === 0) || (second !== undefined && third === 0 && fourth === 0)) {
    throw new BiomError('INVALID_JSON', 'This is UTF-32 or not text at all. Save the JSON as UTF-8.');
  }
  // JSON starts with an ASCII character, so a zero byte beside it gives UTF-16 away even without a mark.
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  const body = first === 0xef && second === 0xbb && third === 0xbf ? bytes.subarray(3) : bytes;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(body);
  } catch {
    if (isMostlyUtf8(body)) {
      throw new BiomError('INVALID_JSON', 'This text mixes UTF-8 with another encoding. Save the JSON again as UTF-8.');
    }
    // Without `stream`, some Node versions decode this as Latin-1, and lose Š, Œ and the curly quotes.
    return new TextDecoder('windows-1252').decode(body, { stream: true });
  }
}

/** Windows-1252 seldom forms valid UTF-8 by chance. Reading true UTF-8 as Windows-1252 would change names and ids. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  let balance = 0;
  for (const character of new TextDecoder().decode(bytes.subarray(0, LIMITS.jsonBytes))) {
    if (character > '\x7f') balance += character === '\ufffd' ? -1 : 1;
  }
  return balance > 0;
}
