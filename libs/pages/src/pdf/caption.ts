import type { Raster } from '../raster.js';
import { PdfPage } from './pdf-page.js';
import type { Pdfium } from './pdfium.js';

const MAX_LENGTH = 80;
const MARGIN = 2;

/** One line of black on white, `height` pixels tall. PDFium's own Helvetica needs no fonts on the machine. */
export function drawCaption(pdfium: Pdfium, caption: string, height: number): Raster {
  const { api, out } = pdfium;
  const document = api.FPDF_CreateNewDocument();
  const text = api.FPDFPageObj_NewTextObj(document, 'Helvetica-Bold', 0.9 * height);
  const ascii = caption.slice(0, MAX_LENGTH).replace(/[^ -~]/g, '?');
  pdfium.bytes.set(Buffer.from(`${ascii}\0`, 'utf16le'), out);
  api.FPDFText_SetText(text, out);
  api.FPDFPageObj_Transform(text, 1, 0, 0, 1, MARGIN, 0.22 * height);
  api.FPDFPageObj_GetBounds(text, out, out + 4, out + 8, out + 12);
  const blank = api.FPDFPage_New(document, 0, Math.ceil(pdfium.float(2)) + MARGIN, height);
  api.FPDFPage_InsertObject(blank, text);
  api.FPDFPage_GenerateContent(blank);
  api.FPDF_ClosePage(blank);
  const page = new PdfPage(pdfium, document, 0);
  try {
    return page.render(1);
  } finally {
    page.close();
    api.FPDF_CloseDocument(document);
  }
}
