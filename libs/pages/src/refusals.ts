import { BiomError, LIMITS } from '#biometry';

export function damaged(format: string): BiomError {
  return new BiomError('UNREADABLE_FILE', `This ${format} file is damaged or cut off. Export or copy it again.`);
}

export function cutOff(format: string): BiomError {
  return new BiomError(
    'UNREADABLE_FILE',
    `This ${format} file is cut off: its end is missing. Export or copy it again.`,
  );
}

/** For a sound file that we have no decoder for. */
export function unsupported(format: string, what: string): BiomError {
  return new BiomError(
    'UNSUPPORTED_FILE_TYPE',
    `This ${format} file uses ${what}, which is not supported. Export it as a PDF or PNG, or with other settings.`,
  );
}

export function checkPageCount(count: number): void {
  if (count <= LIMITS.pages) return;
  throw new BiomError(
    'TOO_MANY_PAGES',
    `This file has ${count} pages, and the limit is ${LIMITS.pages}. Send only the pages of the report.`,
  );
}

export function checkPixels(width: number, height: number, limit: number = LIMITS.pixels): void {
  if (width * height <= limit) return;
  throw new BiomError(
    'TOO_MANY_PIXELS',
    `This file holds a picture of ${width} × ${height} pixels, and the limit is ${limit / 1e6} megapixels. ` +
      'Scan at 200 to 300 dpi.',
  );
}

/** A decoder's own message may quote the file, so it is never passed on. */
export async function decoding<T>(format: string, decode: () => T | Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    // After a trap a WebAssembly decoder is unsound, which whoever runs this process has to learn.
    const isTrap = error instanceof Error && error.name === 'RuntimeError';
    throw error instanceof BiomError || isTrap ? error : damaged(format);
  }
}
