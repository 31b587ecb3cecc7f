import { BiomError, LIMITS, MIB } from '#biometry';
import { MAX_ANNOTATIONS } from './annotations.js';
import type { Pdfium } from './pdfium.js';

/** The files that a PDF carries: those of a portfolio, then those pinned to a page. `room` is in bytes, for them all. */
export function readAttachments(pdfium: Pdfium, document: number, room: number): Buffer[] {
  const { api, out } = pdfium;
  const files: Buffer[] = [];

  function add(attachment: number): void {
    if (!attachment || !api.FPDFAttachment_GetFile(attachment, 0, 0, out)) return;
    const length = pdfium.uint(0);
    room -= length;
    if (room < 0) {
      const limit = `${LIMITS.fileBytes / MIB} MiB`;
      throw new BiomError('FILE_TOO_LARGE', `The files attached to this PDF pass ${limit}. Send the report by itself.`);
    }
    files.push(pdfium.collect(length, (buffer) => api.FPDFAttachment_GetFile(attachment, buffer, length, out)));
  }

  const listed = api.FPDFDoc_GetAttachmentCount(document);
  for (let index = 0; index < listed; index++) add(api.FPDFDoc_GetAttachment(document, index));
  for (let page = 0; page < api.FPDF_GetPageCount(document); page++) {
    // The raw calls spare us parsing the page.
    const count = Math.min(MAX_ANNOTATIONS, api.EPDFPage_GetAnnotCountRaw(document, page));
    for (let index = 0; index < count; index++) {
      const annotation = api.EPDFPage_GetAnnotRaw(document, page, index);
      try {
        add(api.FPDFAnnot_GetFileAttachment(annotation));
      } finally {
        api.FPDFPage_CloseAnnot(annotation);
      }
    }
  }
  return files;
}
