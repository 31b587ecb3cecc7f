import type { Sharp, SharpOptions } from 'sharp';
import { once } from '../once.js';
import { MAX_RASTER_PIXELS, type Raster } from '../raster.js';
import type { Size } from '../geometry.js';

/** The pages or frames of a picture file. */
export interface Pictures {
  count: number;
  /** Whether any program would show the file as we do. */
  plain: boolean;
  open(index: number): Promise<Sharp>;
}

const loadSharp = once(async () => {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  sharp.concurrency(1);
  // Past this size libvips would unpack a picture into a temporary file.
  process.env.VIPS_DISC_THRESHOLD = '8g';
  return sharp;
});

/** Our own limit on pixels is checked first, with a better message than sharp's. */
export async function openPixels(bytes: Uint8Array, options: SharpOptions = {}): Promise<Sharp> {
  const sharp = await loadSharp();
  return sharp(bytes, { failOn: 'error', ignoreIcc: true, autoOrient: true, limitInputPixels: false, ...options });
}

/** On white paper, and no larger than is of use. `size` is the picture's, after any turn. */
export function onPaper(image: Sharp, size: Size): Sharp {
  const scale = Math.min(1, Math.sqrt(MAX_RASTER_PIXELS / (size.width * size.height)));
  const [width, height] = [size.width, size.height].map((side) => Math.max(2, Math.round(side * scale)));
  return image.flatten({ background: '#fff' }).resize(width, height, { fit: 'fill' });
}

export async function toRaster(image: Sharp): Promise<Raster> {
  const { data, info } = await image.toColourspace('b-w').raw({ depth: 'uchar' }).toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}
