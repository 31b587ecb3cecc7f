/** By the number of the set's ISO registration, as Specific Character Set names it. */
const ENCODINGS: Record<string, string> = {
  '13': 'shift_jis',
  '58': 'gb18030',
  '87': 'iso-2022-jp',
  '101': 'iso-8859-2',
  '109': 'iso-8859-3',
  '110': 'iso-8859-4',
  '126': 'iso-8859-7',
  '127': 'iso-8859-6',
  '138': 'iso-8859-8',
  '144': 'iso-8859-5',
  '148': 'iso-8859-9',
  '149': 'euc-kr',
  '166': 'windows-874',
  '192': 'utf-8',
  '203': 'iso-8859-15',
  GB18030: 'gb18030',
  GBK: 'gb18030',
};

/** The escape sequences that switch sets in the middle of a value. */
const ESCAPES: Record<string, string> = {
  $B: '87',
  ')I': '13',
  '$)A': '58',
  '$)C': '149',
  '-A': '100',
  '-B': '101',
  '-C': '109',
  '-D': '110',
  '-F': '126',
  '-G': '127',
  '-H': '138',
  '-L': '144',
  '-M': '148',
  '-T': '166',
  '-b': '203',
};

function decodeAs(set: string | undefined, bytes: Buffer): string {
  const encoding = ENCODINGS[set ?? ''];
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  // Devices that name no set, or Latin-1, often write UTF-8; Latin-1 is almost never valid as that.
  const utf8 = bytes.toString('utf8');
  return utf8.includes('\ufffd') ? bytes.toString('latin1') : utf8;
}

export function decodeText(bytes: Buffer, characterSet: string): string {
  const initial = /(\d+|GB\w+)$/.exec(characterSet.split('\\')[0]!.trim())?.[0];
  const [first = '', ...switched] = bytes.toString('latin1').split('\x1b');
  const pieces = switched.map((piece) => {
    const escape = /^[ -/]*./.exec(piece)?.[0] ?? '';
    const set = ESCAPES[escape] ?? initial;
    return decodeAs(set, Buffer.from(set === '87' ? `\x1b${piece}` : piece.slice(escape.length), 'latin1'));
  });
  return decodeAs(initial, Buffer.from(first, 'latin1')) + pieces.join('');
}
