import type { Sharp } from 'sharp';
import type { Size } from '../geometry.js';
import { checkPageCount, checkPixels, damaged, unsupported } from '../refusals.js';
import { checkJpeg } from './jpeg.js';
import { oldJpegsOf } from './old-jpeg.js';
import { withSquarePixels } from './pixel-shape.js';
import { onPaper, openPixels, toRaster, type Pictures } from './pixels.js';
import { TAG, tiffPages, type TiffPage } from './tiff.js';

const OLD_JPEG = 6;
/** None, three of fax, LZW, JPEG, deflate, fax in words, PackBits, deflate's older number, and WebP. */
const SHARP_COMPRESSIONS = [1, 2, 3, 4, 5, 7, 8, 32771, 32773, 32946, 50001];
const SHARP_DEPTHS = [1, 2, 4, 8, 16];
const UNSIGNED = 1;
/** The flags of a picture that is another's thumbnail or mask. */
const NOT_A_PAGE = 0b101;
/** For each orientation from 1: whether to mirror from left to right, and then the clockwise turn. */
// prettier-ignore
const ORIENTATIONS: [mirrored: boolean, degrees: number][] = [
  [false, 0], [true, 0], [false, 180], [true, 180], [true, 270], [false, 90], [true, 90], [false, 270],
];

export async function tiffPictures(file: Buffer): Promise<Pictures> {
  const pages = tiffPages(file);
  if (pages.length === 0) throw damaged('TIFF');
  checkPageCount(pages.length);
  const openers: (() => Promise<Sharp>)[] = [];
  const isPage = (page: TiffPage): boolean => ((page(TAG.subfileType)[0] ?? 0) & NOT_A_PAGE) === 0;
  for (const [index, page] of pages.entries()) {
    if (!isPage(page) && pages.some(isPage)) continue;
    const [[width = 0], [height = 0], [compression = 1]] = [page(TAG.width), page(TAG.height), page(TAG.compression)];
    checkPixels(width, height);
    const [[across], [down], [orientation = 1]] = [
      page(TAG.resolutionAcross),
      page(TAG.resolutionDown),
      page(TAG.orientation),
    ];
    const [mirrored, degrees] = ORIENTATIONS[orientation - 1] ?? ORIENTATIONS[0]!;
    const stored = withSquarePixels({ width, height }, across, down);
    const size = degrees % 180 ? { width: stored.height, height: stored.width } : stored;
    if (compression === OLD_JPEG) {
      for (const jpeg of oldJpegsOf(file, page)) checkJpeg(jpeg, 'TIFF');
      openers.push(async () =>
        onPaper((await openOldJpeg(file, page, { width, height })).flop(mirrored).rotate(degrees), size),
      );
    } else {
      checkCoding(page, compression);
      await (await openPixels(file, { page: index })).metadata();
      openers.push(async () => onPaper(await openPixels(file, { page: index }), size));
    }
  }
  return { count: openers.length, plain: false, open: (index) => openers[index]!() };
}

/** sharp would call these damaged, or show them black. */
function checkCoding(page: TiffPage, compression: number): void {
  const [[bits = 1], [sampleFormat = UNSIGNED]] = [page(TAG.bitsPerSample), page(TAG.sampleFormat)];
  if (!SHARP_COMPRESSIONS.includes(compression)) throw unsupported('TIFF', `compression ${compression}`);
  if (sampleFormat !== UNSIGNED) throw unsupported('TIFF', 'signed or floating-point samples');
  if (!SHARP_DEPTHS.includes(bits)) throw unsupported('TIFF', `${bits} bits for each sample`);
}

async function openOldJpeg(file: Buffer, page: TiffPage, { width, height }: Size): Promise<Sharp> {
  const data = new Uint8Array(width * height);
  let rows = 0;
  for (const jpeg of oldJpegsOf(file, page)) {
    const part = await toRaster(await openPixels(jpeg, { autoOrient: false }));
    if (part.width < width) throw damaged('TIFF');
    // A JPEG may be padded to whole blocks.
    for (let y = 0; y < part.height && rows < height; y++, rows++)
      data.set(part.data.subarray(y * part.width, y * part.width + width), rows * width);
    if (rows === height) return openPixels(data, { raw: { width, height, channels: 1 } });
  }
  throw damaged('TIFF');
}
