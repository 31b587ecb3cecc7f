import { findFormat, isDeviceExport, isNamedAsReport, LIMITS, MIB } from '#biometry';
import { isComplete, withoutLogIns } from '#pages';

export const MAX_FILE_BYTES = LIMITS.fileBytes;
const PDF_END_WITHIN_BYTES = 2048;

/** From the bytes, never from the sender. What is only named like a document is kept as plain bytes. */
export function mimeTypeOf(bytes: Buffer): string {
  const format = findFormat(bytes);
  if (!format) return 'application/octet-stream';
  // XML too, which a browser would otherwise render.
  if (isDeviceExport(format)) return 'text/plain';
  return `${format === 'PDF' || format === 'DICOM' ? 'application' : 'image'}/${format.toLowerCase()}`;
}

/** Null if the archive keeps this file. One that is damaged is kept too. */
export function whyRefused(filename: string, bytes: Buffer, size = bytes.length): string | null {
  if (size === 0) return 'The file is empty.';
  if (size > MAX_FILE_BYTES) return `The file is larger than ${MAX_FILE_BYTES / MIB} MiB.`;
  const isDocument = findFormat(bytes) || isNamedAsReport(filename);
  return isDocument
    ? null
    : "File type not supported: the archive keeps PDF, image and DICOM files, and devices' exports.";
}

/** Whoever may see a document may download it, so an export's log-in is not kept. */
export function bytesToKeep(bytes: Buffer): Buffer {
  return isDeviceExport(findFormat(bytes)) ? Buffer.from(withoutLogIns(bytes)) : bytes;
}

/** False where the format has an end mark and the file lacks it, or where even its start is not there yet. */
export function looksFinished(bytes: Buffer): boolean {
  const format = findFormat(bytes);
  if (format === 'PDF') return bytes.subarray(-PDF_END_WITHIN_BYTES).includes('%%EOF');
  if (isDeviceExport(format)) return /[\r\n>]\0?$/.test(bytes.subarray(-2).toString('latin1'));
  if (format === 'BMP') return bytes.readUInt32LE(2) <= bytes.length;
  return format === 'DICOM' || (format !== null && isComplete(bytes, format));
}
