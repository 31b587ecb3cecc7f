import type { Rect } from '../document.js';
import { around, between, mapRect, type Point } from '../geometry.js';
import { withFields, type Field } from './fields.js';
import type { PdfPage } from './pdf-page.js';
import type { Pdfium } from './pdfium.js';

/** By PDFium's numbers. The rest are links, pop-up windows, media and printer's marks. */
// prettier-ignore
const SUBTYPES = {
  1: 'Text', 3: 'FreeText', 4: 'Line', 5: 'Square', 6: 'Circle', 7: 'Polygon', 8: 'PolyLine', 9: 'Highlight',
  10: 'Underline', 11: 'Squiggly', 12: 'StrikeOut', 13: 'Stamp', 14: 'Caret', 15: 'Ink', 17: 'FileAttachment',
  18: 'Sound', 20: 'Widget', 24: 'Watermark', 28: 'Redact',
} as const;
export type Subtype = (typeof SUBTYPES)[keyof typeof SUBTYPES];

const [HIDDEN, NO_VIEW] = [2, 32];
const INTERIOR = 1;
export const MAX_ANNOTATIONS = 1000;
/** Of the quads or strokes of a page's annotations. */
const MAX_PARTS = 10_000;
const MAX_TEXT = 10_000;

/** Placed as a viewer shows it. */
export interface Annotation {
  subtype: Subtype;
  rect: Rect;
  contents: string;
  hasAppearance: boolean;
  /** It neither blends with the page nor lets it shine through. */
  solid: boolean;
  /** A shape with a colour inside, or a field with a background. */
  filled: boolean;
  /** The stretches of text that it marks. */
  quads: Rect[];
  lines: Point[][];
  thickness: number;
  field: Field | null;
}

/** Calls `use` on each annotation that is a markup and that a viewer shows. It may remove the annotation. */
export function forEachAnnotation(page: PdfPage, use: (handle: number, subtype: Subtype) => void): void {
  const { api } = page.pdfium;
  const subtypes: Partial<Record<number, Subtype>> = SUBTYPES;
  const count = api.FPDFPage_GetAnnotCount(page.handle);
  const handles = Array.from({ length: count }, (_, index) => api.FPDFPage_GetAnnot(page.handle, index));
  try {
    for (const handle of handles) {
      const subtype = subtypes[api.FPDFAnnot_GetSubtype(handle)];
      if (subtype && !(api.FPDFAnnot_GetFlags(handle) & (HIDDEN | NO_VIEW))) use(handle, subtype);
    }
  } finally {
    for (const handle of handles) api.FPDFPage_CloseAnnot(handle);
  }
}

export function countAnnotations(page: PdfPage): number {
  let count = 0;
  forEachAnnotation(page, () => count++);
  return count;
}

/** Null when there are too many to read. */
export function readAnnotations(page: PdfPage): Annotation[] | null {
  if (countAnnotations(page) > MAX_ANNOTATIONS) return null;
  const { api } = page.pdfium;
  const annotations: Annotation[] = [];
  let parts = 0;
  withFields(page, (fieldOf) =>
    forEachAnnotation(page, (handle, subtype) => {
      parts += api.FPDFAnnot_CountAttachmentPoints(handle) + api.FPDFAnnot_GetInkListCount(handle);
      if (parts > MAX_PARTS) return;
      const annotation = describe(page, handle, subtype, subtype === 'Widget' ? fieldOf(handle) : null);
      parts += annotation.lines.reduce((sum, points) => sum + points.length, 0) / 20;
      annotations.push(annotation);
    }),
  );
  return parts > MAX_PARTS ? null : annotations;
}

function describe(page: PdfPage, handle: number, subtype: Subtype, field: Field | null): Annotation {
  const { pdfium } = page;
  const { api, out } = pdfium;
  const number = (key: string): number | null =>
    api.FPDFAnnot_GetNumberValue(handle, key, out) ? pdfium.float(0) : null;
  api.FPDFAnnot_GetRect(handle, out);
  const rect = mapRect(page.toShown, between(pdfium.float(0), pdfium.float(1), pdfium.float(2), pdfium.float(3)));
  return {
    subtype,
    rect,
    contents: contentsOf(pdfium, handle),
    hasAppearance: api.EPDFAnnot_HasAppearanceStream(handle, 0),
    solid: (number('CA') ?? 1) > 0.7 && api.EPDFAnnot_GetBlendMode(handle) === 0,
    filled: (subtype === 'Widget' ? api.EPDFAnnot_GetMKColor : api.EPDFAnnot_GetColor)(
      handle,
      INTERIOR,
      out,
      out + 4,
      out + 8,
    ),
    quads: Array.from({ length: api.FPDFAnnot_CountAttachmentPoints(handle) }, (_, index) => {
      api.FPDFAnnot_GetAttachmentPoints(handle, index, out);
      return around([0, 2, 4, 6].map((at) => page.show(pdfium.float(at), pdfium.float(at + 1))));
    }),
    lines: linesOf(pdfium, handle, subtype).map((points) => points.map(([x, y]) => page.show(x, y))),
    thickness: thicknessOf(pdfium, handle),
    field,
  };
}

function contentsOf(pdfium: Pdfium, handle: number): string {
  const { api } = pdfium;
  const plain = pdfium
    .text((buffer, length) => api.FPDFAnnot_GetStringValue(handle, 'Contents', buffer, length))
    .trim();
  const text =
    plain || withoutTags(pdfium.text((buffer, length) => api.FPDFAnnot_GetStringValue(handle, 'RC', buffer, length)));
  return text.slice(0, MAX_TEXT).replace(/\r\n?/g, '\n').trim();
}

const ENTITIES: Partial<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };

function withoutTags(rich: string): string {
  return rich
    .replace(/<\/p>|<br\s?\/?>/gi, '\n')
    .replace(/<[^<>]*>/g, '')
    .replace(/&(?:#(\d{1,5}|x[\da-f]{1,4})|(\w{2,4}));/gi, (entity, code?: string, name: string = '') =>
      code ? String.fromCharCode(Number(`0${code}`)) : (ENTITIES[name] ?? entity),
    );
}

function linesOf(pdfium: Pdfium, handle: number, subtype: Subtype): Point[][] {
  const { api, out } = pdfium;
  if (api.FPDFAnnot_GetLine(handle, out, out + 8)) {
    return [[0, 2].map((at) => [pdfium.float(at), pdfium.float(at + 1)])];
  }
  const vertices = pdfium.points((buffer, count) => api.FPDFAnnot_GetVertices(handle, buffer, count));
  const strokes = Array.from({ length: api.FPDFAnnot_GetInkListCount(handle) }, (_, index) =>
    pdfium.points((buffer, count) => api.FPDFAnnot_GetInkListPath(handle, index, buffer, count)),
  );
  const outline = subtype === 'Polygon' ? [...vertices, ...vertices.slice(0, 1)] : vertices;
  return [outline, ...strokes].filter((points) => points.length > 1);
}

export function thicknessOf(pdfium: Pdfium, handle: number): number {
  const { api, out } = pdfium;
  if (api.FPDFAnnot_HasKey(handle, 'BS')) {
    api.EPDFAnnot_GetBorderStyle(handle, out);
    return pdfium.float(0);
  }
  return api.FPDFAnnot_GetBorder(handle, out, out + 4, out + 8) ? pdfium.float(2) : 1;
}
