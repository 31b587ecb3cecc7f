import { countAnnotations, forEachAnnotation, MAX_ANNOTATIONS, thicknessOf, type Subtype } from './annotations.js';
import type { PdfPage } from './pdf-page.js';
import type { Pdfium } from './pdfium.js';

const SOLID = 1;
const HELVETICA = 4;
/** Those that hide print or show text. A viewer draws them from their properties when they bring no appearance. */
const DRAWN_BY_VIEWER: Subtype[] = ['FreeText', 'Square', 'Circle', 'Polygon'];
/** An operator that shows a string which is not empty, or draws another object. */
const SHOWS_SOMETHING = /[^<(][)>]\s*(?:\]|T[jJ]|')|\bDo\b/;
const SETS_FONT = /\sTf\s/;

/**
 * Makes annotations and form fields ordinary content, so that what they say is read and what they cover is not.
 * Gives whether there were any. They last as long as the page is open, and are then gone from the document.
 */
export function flatten(page: PdfPage): boolean {
  const { pdfium } = page;
  const { api } = pdfium;
  if (countAnnotations(page) > MAX_ANNOTATIONS) return false;
  let changed = false;
  forEachAnnotation(page, (handle, subtype) => {
    // The icon of a note lies wherever it was dropped, and is not meant to hide anything.
    if (subtype === 'Text') return;
    if (subtype === 'Widget') {
      const isButton = api.FPDFAnnot_HasKey(handle, 'AS');
      if (!isButton && !SHOWS_SOMETHING.test(appearanceOf(pdfium, handle))) drawField(pdfium, handle);
    } else if (DRAWN_BY_VIEWER.includes(subtype) && !api.EPDFAnnot_HasAppearanceStream(handle, 0)) {
      // The generator heeds only the newer of the two ways to state a border.
      api.EPDFAnnot_SetBorderStyle(handle, SOLID, thicknessOf(pdfium, handle));
      api.EPDFAnnot_GenerateAppearance(handle);
    }
    // Flattening the page as a whole would lose the size and the fonts that it inherits.
    changed = api.EPDFAnnot_Flatten(page.handle, handle) || changed;
  });
  return changed;
}

const appearanceOf = (pdfium: Pdfium, widget: number): string =>
  pdfium.text((buffer, length) => pdfium.api.FPDFAnnot_GetAP(widget, 0, buffer, length));

function drawField(pdfium: Pdfium, widget: number): void {
  const { api, out } = pdfium;
  api.EPDFAnnot_GenerateFormFieldAP(widget);
  if (SETS_FONT.test(appearanceOf(pdfium, widget))) return;
  // The field names no font, or one that the form lacks.
  const isSized = api.EPDFAnnot_GetDefaultAppearance(widget, out, out + 4, out + 8, out + 12, out + 16);
  const size = isSized ? pdfium.float(1) : 0;
  api.EPDFAnnot_SetDefaultAppearance(widget, HELVETICA, size || 1, 0, 0, 0);
  if (!size) fitTextToField(pdfium, widget);
  api.EPDFAnnot_GenerateFormFieldAP(widget);
}

/** A size of 0 asks for that, but PDFium writes no font at all when it is given one. */
function fitTextToField(pdfium: Pdfium, widget: number): void {
  const { api } = pdfium;
  const style = pdfium.text((buffer, length) => api.FPDFAnnot_GetStringValue(widget, 'DA', buffer, length));
  const fitted = Buffer.from(`${style.replace(/\S+(?=\s+Tf)/, '0')}\0`, 'utf16le');
  pdfium.bytes.set(fitted, pdfium.out >>> 0);
  api.FPDFAnnot_SetStringValue(widget, 'DA', pdfium.out);
}
