import { countAnnotations, forEachAnnotation, MAX_ANNOTATIONS, thicknessOf, type Subtype } from './annotations.js';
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
      if (!isButton && !showsSomething(pdfium, handle)) drawField(pdfium, handle);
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
