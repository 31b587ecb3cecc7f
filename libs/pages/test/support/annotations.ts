import { PDFDict, PDFHexString, PDFName, PDFString, type PDFContext, type PDFPage } from 'pdf-lib';

type Entries = Parameters<PDFContext['stream']>[1] & object;

/** pdf-lib takes a plain string for a name. */
export const string = (text: string): PDFHexString => PDFHexString.fromText(text);

export function annotate(page: PDFPage, Subtype: string, entries: Entries): PDFDict {
  const { context } = page.doc;
  const annotation = context.obj({ Type: 'Annot', Subtype, F: 4, ...entries });
  page.node.addAnnot(context.register(annotation));
  return annotation;
}

/** An appearance for a box of that size, in which /F is Helvetica. */
export function appearance(page: PDFPage, width: number, height: number, operators: string): PDFDict {
  const { context } = page.doc;
  const Resources = { Font: { F: { Type: 'Font', Subtype: 'Type1', BaseFont: 'Helvetica' } } };
  return context.obj({
    N: context.register(context.stream(operators, { Subtype: 'Form', BBox: [0, 0, width, height], Resources })),
  });
}

/** A text field that is its own widget, and that has no appearance unless one is given. */
export function addField(page: PDFPage, entries: Entries): void {
  const { context, catalog } = page.doc;
  const field = annotate(page, 'Widget', {
    FT: 'Tx',
    T: string('entry'),
    DA: PDFString.of('/Helv 10 Tf 0 g'),
    ...entries,
  });
  catalog.set(PDFName.of('AcroForm'), context.obj({ Fields: [context.getObjectRef(field)!] }));
}
