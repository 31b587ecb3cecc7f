/** A tag's whole numbers, or pieces of data whose places in the file are its numbers. */
export type TiffTags = Record<number, (number | Buffer)[]>;

const [SHORT, LONG, RATIONAL] = [3, 4, 5];
const RESOLUTIONS = [282, 283];

/** A little-endian TIFF with one page for each set of tags. */
export function tiffOf(...pages: TiffTags[]): Buffer {
  const pieces: Buffer[] = [Buffer.from('II*\0\0\0\0\0', 'latin1')];
  const append = (piece: Buffer): number => {
    const at = pieces.reduce((sum, { length }) => sum + length, 0);
    pieces.push(piece);
    return at;
  };
  let link = pieces[0]!.subarray(4);
  for (const page of pages) {
    const tags = Object.entries(page);
    const directory = Buffer.alloc(2 + 12 * tags.length + 4);
    directory.writeUInt16LE(tags.length);
    tags.forEach(([tag, values], index) => {
      const numbers = values.map((value) => (typeof value === 'number' ? value : append(value)));
      const type = RESOLUTIONS.includes(+tag) ? RATIONAL : Math.max(...numbers) > 0xffff ? LONG : SHORT;
      const words = type === RATIONAL ? [...numbers, 1] : numbers;
      const content = Buffer.from((type === SHORT ? Uint16Array.from(words) : Uint32Array.from(words)).buffer);
      const entry = directory.subarray(2 + 12 * index);
      entry.writeUInt16LE(+tag, 0);
      entry.writeUInt16LE(type, 2);
      entry.writeUInt32LE(numbers.length, 4);
      if (content.length > 4) entry.writeUInt32LE(append(content), 8);
      else content.copy(entry, 8);
    });
    link.writeUInt32LE(append(directory));
    link = directory.subarray(-4);
  }
  return Buffer.concat(pieces);
}
