import type { Metadata } from 'sharp';
import { LIMITS, MIB } from '#biometry';
import { asBuffer, type ImageFormat } from '../format.js';
import { areaOf, type Size } from '../geometry.js';
import { checkPageCount, checkPixels, cutOff, decoding } from '../refusals.js';
import type { FilePart, Source } from '../source.js';
import { decodeBmp, readBmpHeader } from './bmp.js';
import { isComplete } from './ends.js';
import { checkJpeg } from './jpeg.js';
import { resolutionOf, withSquarePixels } from './pixel-shape.js';
import { onPaper, openPixels, toRaster, type Pictures } from './pixels.js';
import { tiffPictures } from './tiff-pictures.js';

const MODEL_FORMATS: ImageFormat[] = ['PNG', 'JPEG', 'WebP', 'HEIC'];
/** A larger file is sent to a model at the size at which we read it. */
const MAX_MODEL_BYTES = 20 * MIB;

export async function openImage(bytes: Uint8Array, format: ImageFormat): Promise<Source> {
  const pictures = await decoding(format, () => {
    if (!isComplete(bytes, format)) throw cutOff(format);
    if (format === 'BMP') return bmpPictures(bytes);
    if (format === 'TIFF') return tiffPictures(asBuffer(bytes));
    return format === 'HEIC' ? heicPictures(bytes) : sharpPictures(asBuffer(bytes), format);
  });

  async function convert(index: number): Promise<FilePart> {
    const image = await pictures.open(index);
    // A photograph would grow tenfold as PNG.
    return format === 'JPEG'
      ? { mimeType: 'image/jpeg', bytes: await image.jpeg({ quality: 92, optimiseCoding: false }).toBuffer() }
      : { mimeType: 'image/png', bytes: await image.png({ compressionLevel: 3 }).toBuffer() };
  }

  return {
    kind: 'image',
    pageCount: pictures.count,
    picture: (index) => decoding(format, async () => toRaster(await pictures.open(index))),
    parts:
      pictures.plain && MODEL_FORMATS.includes(format) && bytes.length <= MAX_MODEL_BYTES
        ? [() => ({ mimeType: `image/${format.toLowerCase()}`, bytes })]
        : Array.from({ length: pictures.count }, (_, index) => () => decoding(format, () => convert(index))),
  };
}

async function sharpPictures(bytes: Buffer, format: ImageFormat): Promise<Pictures> {
  if (format === 'JPEG') checkJpeg(bytes, format);
  const describe = async (page: number): Promise<Metadata> => (await openPixels(bytes, { page })).metadata();
  const first = await describe(0);
  const count = first.pages ?? 1;
  checkPageCount(count);
  const resolution = resolutionOf(bytes, format);
  // Orientations from 5 exchange rows and columns.
  if ((first.orientation ?? 1) >= 5) resolution.reverse();
  const sizes: Size[] = [];
  for (let page = 0; page < count; page++) {
    const { autoOrient: size } = page === 0 ? first : await describe(page);
    checkPixels(size.width, size.height, format === 'JPEG' ? LIMITS.jpegPixels : LIMITS.pixels);
    sizes.push(withSquarePixels(size, ...resolution));
  }
  const isOrdinarySize = areaOf(sizes[0]!) === areaOf(first) && areaOf(first) <= LIMITS.pixels;
  return {
    count,
    plain: count === 1 && isOrdinarySize && (first.orientation ?? 1) === 1 && first.space !== 'cmyk' && !first.hasAlpha,
    open: async (page) => onPaper(await openPixels(bytes, { page }), sizes[page]!),
  };
}

function bmpPictures(bytes: Uint8Array): Pictures {
  const { width, height, resolution } = readBmpHeader(bytes);
  const raw = { width, height, channels: 1 } as const;
  const size = withSquarePixels(raw, ...resolution);
  return { count: 1, plain: false, open: async () => onPaper(await openPixels(decodeBmp(bytes).data, { raw }), size) };
}

// sharp reads a HEIC file's header but has no decoder for its pixels.
async function heicPictures(bytes: Uint8Array): Promise<Pictures> {
  const { width, height, pages = 1 } = await (await openPixels(bytes, { unlimited: true })).metadata();
  checkPageCount(pages);
  checkPixels(width, height);
  return {
    count: pages,
    plain: true,
    async open(index) {
      const { default: heic } = await import('heic-decode');
      const images = await heic.all({ buffer: bytes });
      try {
        const image = images[index]!;
        checkPixels(image.width, image.height);
        const { data } = await image.decode();
        const raw = { width: image.width, height: image.height, channels: 4 } as const;
        return onPaper(await openPixels(new Uint8Array(data.buffer), { raw }), raw);
      } finally {
        images.dispose();
      }
    },
  };
}
