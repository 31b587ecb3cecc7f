import { extensionOf, LIMITS, MIB, REPORT_EXTENSIONS } from '#biometry';
import { formatOf, isComplete, type Format } from '#pages';

export const MAX_FILE_BYTES = LIMITS.dicomBytes;
const PDF_END_WITHIN_BYTES = 2048;

function formatOrNull(bytes: Buffer): Format | null {
  try {
    return formatOf(bytes);
  } catch {
    return null;
  }
}

/** From the bytes, never from the sender. What is only named like a document is kept as plain bytes. */
export function mimeTypeOf(bytes: Buffer): string {
  const format = formatOrNull(bytes);
  if (!format) return 'application/octet-stream';
  return `${format === 'PDF' || format === 'DICOM' ? 'application' : 'image'}/${format.toLowerCase()}`;
}

/** Null if the archive keeps this file. One that is damaged is kept too. */
export function whyRefused(filename: string, bytes: Buffer, size = bytes.length): string | null {
  if (size === 0) return 'The file is empty.';
  if (size > MAX_FILE_BYTES) return `The file is larger than ${MAX_FILE_BYTES / MIB} MiB.`;
  const isDocument = formatOrNull(bytes) || REPORT_EXTENSIONS.includes(extensionOf(filename));
  return isDocument ? null : 'File type not supported: the archive keeps PDF, image and DICOM files.';
}

/** False where the format has an end mark and the file lacks it, or where even its start is not there yet. */
export function looksFinished(bytes: Buffer): boolean {
  const format = formatOrNull(bytes);
  if (format === 'PDF') return bytes.subarray(-PDF_END_WITHIN_BYTES).includes('%%EOF');
  if (format === 'BMP') return bytes.readUInt32LE(2) <= bytes.length;
  return format === 'DICOM' || (format !== null && isComplete(bytes, format));
}
