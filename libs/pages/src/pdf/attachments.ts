import { BiomError, LIMITS, MIB } from '#biometry';
import type { Pdfium } from './pdfium.js';

/** The files that a PDF carries, as a portfolio does, in the order of their names. `room` is in bytes, for them all. */
export function readAttachments(pdfium: Pdfium, document: number, room: number): Buffer[] {
  const { api, out } = pdfium;
  const files: Buffer[] = [];
  const count = api.FPDFDoc_GetAttachmentCount(document);
  for (let index = 0; index < count; index++) {
    const attachment = api.FPDFDoc_GetAttachment(document, index);
    if (!attachment || !api.FPDFAttachment_GetFile(attachment, 0, 0, out)) continue;
    const length = pdfium.uint(0);
    room -= length;
    if (room < 0) {
      const limit = `${LIMITS.fileBytes / MIB} MiB`;
      throw new BiomError('FILE_TOO_LARGE', `The files attached to this PDF pass ${limit}. Send the report by itself.`);
    }
    files.push(pdfium.collect(length, (buffer) => api.FPDFAttachment_GetFile(attachment, buffer, length, out)));
  }
  return files;
}
