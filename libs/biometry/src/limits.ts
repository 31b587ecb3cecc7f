export const MIB = 1024 * 1024;

export const LIMITS = {
  fileBytes: 64 * MIB,
  jsonBytes: MIB,
  jsonDepth: 32,
  /** Of a name, an id or a file name in JSON. Notes may fill the file. */
  textCharacters: 255,
  pages: 30,
  pixels: 64_000_000,
  /** A JPEG can be decoded at a smaller size. */
  jpegPixels: 210_000_000,
  exportReports: 10_000,
  exportBytes: 128 * MIB,
  longPollSeconds: 30,
} as const;

export function extensionOf(filename: string): string {
  return /\.([^.]+)$/.exec(filename.trim())?.[1]?.toLowerCase() ?? '';
}

export function maxBytesFor(extension: string): number {
  return extension === 'json' ? LIMITS.jsonBytes : LIMITS.fileBytes;
}
