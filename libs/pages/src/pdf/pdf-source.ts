import { BiomError } from '#biometry';
import { asBuffer } from '../format.js';
import { areaOf } from '../geometry.js';
import type { Raster } from '../raster.js';
import { checkPageCount, cutOff, damaged, decoding } from '../refusals.js';
import type { Inspection, Source } from '../source.js';
import { withAnnotations } from './annotation-traces.js';
import { readAnnotations } from './annotations.js';
import { readAttachments } from './attachments.js';
import { patchesOnScan, tracesInContent } from './content-traces.js';
import { readContent } from './content.js';
import { surveyDrawing } from './drawing.js';
import { flatten } from './flatten.js';
import { PdfPage } from './pdf-page.js';
import { loadPdfium } from './pdfium.js';
import { countLetters, pictureAreas, renderForOcr } from './pictures.js';
import { readTextLayer } from './text-layer.js';

const [PASSWORD_ERROR, SECURITY_ERROR] = [4, 5];
/** Enough to tell print from paper. */
const BARE_PAGE_PIXELS = 2_200_000;
/** Programs that can replace a scan with visible text of their own reading. */
const OCR_PROGRAMS = /ClearScan|Paper Capture|ABBYY|FineReader|OmniPage|Readiris|Tesseract|\bOCR/i;

export async function openPdf(bytes: Uint8Array): Promise<Source> {
  // PDFium would rebuild what it can of a cut-off file, and say nothing of the pages or corrections that are lost.
  if (!isComplete(asBuffer(bytes))) throw cutOff('PDF');
  const pdfium = await loadPdfium();
  const { api } = pdfium;
  const copy = pdfium.allocate(bytes.length);
  pdfium.bytes.set(bytes, copy >>> 0);
  const load = (): number => api.FPDF_LoadMemDocument(copy, bytes.length, '');
  let document = load();

  function close(): void {
    api.FPDF_CloseDocument(document);
    pdfium.free(copy);
  }

  function reload(): void {
    api.FPDF_CloseDocument(document);
    document = load();
  }

  function withPage<T>(index: number, use: (page: PdfPage) => T): T {
    const page = new PdfPage(pdfium, document, index);
    try {
      return use(page);
    } finally {
      page.close();
    }
  }

  function inspect(index: number): Inspection {
    let flattened = false;
    try {
      return withPage(index, (page) => {
        const annotations = readAnnotations(page);
        const printed = readContent(page);
        const traces = tracesInContent(page, printed);
        flattened = flatten(page);
        const shown = flattened ? readContent(page) : printed;
        const text = madeByOcr ? null : readTextLayer(page, shown);
        return {
          text,
          traces: withAnnotations(traces, annotations, printed, shown),
          pictureAreas: pictureAreas(page, shown.drawing),
          ...picturesOn(index),
        };
      });
    } finally {
      if (flattened) reload();
    }
  }

  function picturesOn(index: number): Pick<Inspection, 'barePicture' | 'countLetters' | 'pictureOf'> {
    return {
      barePicture: () => draw(index, renderBare),
      countLetters: (areas) => draw(index, (page) => countLetters(page, areas)),
      pictureOf: (area) => draw(index, (page) => renderForOcr(page, area)),
    };
  }

  function draw<T>(index: number, render: (page: PdfPage) => T): Promise<T> {
    return decoding('PDF', () => {
      const drawn = withPage(index, render);
      // A document keeps every picture that it has read, and loses the annotations that were flattened.
      reload();
      return drawn;
    });
  }

  const pageCount = document ? api.FPDF_GetPageCount(document) : 0;
  try {
    if (!document && [PASSWORD_ERROR, SECURITY_ERROR].includes(api.FPDF_GetLastError())) {
      throw new BiomError('PASSWORD_PROTECTED', 'This PDF needs a password. Save or print a copy without one.');
    }
    if (pageCount < 1) throw damaged('PDF');
    checkPageCount(pageCount);
  } catch (error) {
    close();
    throw error;
  }
  const madeByOcr = ['Producer', 'Creator'].some((key) =>
    OCR_PROGRAMS.test(pdfium.text((buffer, length) => api.FPDF_GetMetaText(document, key, buffer, length))),
  );

  return {
    kind: 'pdf',
    pageCount,
    inspect,
    picture: (index) => draw(index, renderForOcr),
    attachments: (room) => readAttachments(pdfium, document, room),
    parts: [() => ({ mimeType: 'application/pdf', bytes })],
    close,
  };
}

function isComplete(file: Buffer): boolean {
  const end = Math.max(file.lastIndexOf('%%EOF'), file.lastIndexOf('startxref'));
  return end >= 0 && !/\d\s+obj\b/.test(file.toString('latin1', end, end + 1024));
}

function renderBare(page: PdfPage): Raster {
  const patches = patchesOnScan(page, surveyDrawing(page)).map(({ handle }) => handle);
  return page.render(Math.sqrt(BARE_PAGE_PIXELS / areaOf(page)), patches);
}
