export const MIB = 1024 * 1024;

export const LIMITS = {
  fileBytes: 20 * MIB,
  dicomBytes: 64 * MIB,
  jsonBytes: MIB,
  jsonDepth: 32,
  /** Of a name, an id or a file name in JSON. Notes may fill the file. */
  textCharacters: 255,
  pages: 30,
  pixels: 64_000_000,
  exportReports: 10_000,
  exportBytes: 128 * MIB,
  longPollSeconds: 30,
} as const;

export function extensionOf(filename: string): string {
  return /\.([^.]+)$/.exec(filename.trim())?.[1]?.toLowerCase() ?? '';
}

export function maxBytesFor(extension: string): number {
  if (extension === 'json') return LIMITS.jsonBytes;
  return extension === 'dcm' ? LIMITS.dicomBytes : LIMITS.fileBytes;
}
