import { asBuffer } from '../format.js';

const SECRET = String.raw`[\w:.-]{0,40}(?:user(?:_?name)?|log_?in|pwd|pass(?:word|wort|wd)?|kennwort|token|secret|api_?key)`;
/** Each captures what stays, and then matches the value. The file may be cut off inside it. */
const PLACES = [
  // Templates put a value in unescaped, so only a quote before the next attribute or the tag's end closes it.
  new RegExp(String.raw`(\s${SECRET}\s*=\s*(["'])).*?(?=\2(?:\s+[\w:.-]+\s*=|\s*/?>|\s*$)|$)`, 'gim'),
  new RegExp(String.raw`(<${SECRET}(?:\s[^<>]*)?(?<!/)>)(?:\s*<!\[CDATA\[.*?\]\]>|\s*[^<\s][^<]*)`, 'gis'),
  new RegExp(String.raw`^([\w ]{0,40}${SECRET} *=)(?! *["']).*`, 'gim'),
];

/** An export with its user names and passwords emptied, and every other byte as it was. */
export function withoutLogIns(bytes: Uint8Array): Uint8Array {
  const file = asBuffer(bytes);
  const isBigEndian = file[0] === 0 || file[0] === 0xfe;
  const isWide = isBigEndian || file[1] === 0 || file[0] === 0xff;
  const encoding = isWide ? 'utf16le' : 'latin1';
  const inOrder = (units: Buffer): Buffer => (isBigEndian ? Buffer.from(units).swap16() : units);

  const text = inOrder(file.subarray(0, isWide ? file.length & ~1 : undefined)).toString(encoding);
  const emptied = PLACES.reduce((rest, place) => rest.replace(place, '$1'), text);
  return emptied === text ? bytes : inOrder(Buffer.from(emptied, encoding));
}
