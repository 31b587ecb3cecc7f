import {
  countAnnotations,
  forEachAnnotation,
  HIDDEN,
  MAX_ANNOTATIONS,
  thicknessOf,
  type Subtype,
} from './annotations.js';
import type { PdfPage } from './pdf-page.js';
import type { Pdfium } from './pdfium.js';

const SOLID = 1;
const HELVETICA = 4;
/** Those that hide print or show text. A viewer draws them from their properties when they bring no appearance. */
const DRAWN_BY_VIEWER: Subtype[] = ['FreeText', 'Square', 'Circle', 'Polygon'];
/** An operator that shows a string which is not empty, or draws another object. */
const SHOWS_SOMETHING = /[^<(][)>]\s*(?:\]|T[jJ]|')|\bDo\b/;

/**
 * Makes annotations and form fields ordinary content, so that what they say is read and what they cover is not.
 * If this gives true the document has changed, and the page must be loaded again.
 */
export function flatten(page: PdfPage): boolean {
  const { pdfium } = page;
  const { api, out } = pdfium;
  const count = countAnnotations(page);
  if (count === 0 || count > MAX_ANNOTATIONS) return false;
  forEachAnnotation(page, (handle, subtype) => {
    // The icon of a note lies wherever it was dropped, and is not meant to hide anything.
    if (!subtype || subtype === 'Text') {
      api.FPDFAnnot_SetFlags(handle, HIDDEN);
    } else if (subtype === 'Widget') {
      const isButton = api.FPDFAnnot_HasKey(handle, 'AS');
      if (!isButton && !showsSomething(pdfium, handle)) drawField(pdfium, handle);
    } else if (DRAWN_BY_VIEWER.includes(subtype) && !api.EPDFAnnot_HasAppearanceStream(handle, 0)) {
      // The generator heeds only the newer of the two ways to state a border.
      api.EPDFAnnot_SetBorderStyle(handle, SOLID, thicknessOf(pdfium, handle));
      api.EPDFAnnot_GenerateAppearance(handle);
    }
  });
  // Flattening takes a page that inherits its size for US Letter.
  api.FPDF_GetPageBoundingBox(page.handle, out);
  const box = [pdfium.float(0), pdfium.float(3), pdfium.float(2), pdfium.float(1)] as const;
  api.FPDFPage_SetMediaBox(page.handle, ...box);
  api.FPDFPage_SetCropBox(page.handle, ...box);
  api.FPDFPage_Flatten(page.handle, 0);
  return true;
}

function showsSomething(pdfium: Pdfium, widget: number): boolean {
  return SHOWS_SOMETHING.test(pdfium.text((buffer, length) => pdfium.api.FPDFAnnot_GetAP(widget, 0, buffer, length)));
}

function drawField(pdfium: Pdfium, widget: number): void {
  const { api, out } = pdfium;
  api.EPDFAnnot_GenerateFormFieldAP(widget);
  if (showsSomething(pdfium, widget)) return;
  // The form may lack the font that the field names. A size of 0 fits the text to the field.
  const isSized = api.EPDFAnnot_GetDefaultAppearance(widget, out, out + 4, out + 8, out + 12, out + 16);
  api.EPDFAnnot_SetDefaultAppearance(widget, HELVETICA, isSized ? pdfium.float(1) : 0, 0, 0, 0);
  api.EPDFAnnot_GenerateFormFieldAP(widget);
}
