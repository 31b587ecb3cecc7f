import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { init, type WrappedPdfiumModule } from '@embedpdf/pdfium';
import sharp, { type Sharp } from 'sharp';

/** A grey picture, one byte a pixel. */
export interface Raster {
  pixels: Uint8Array;
  width: number;
  height: number;
}

const WHITE = 0xffffffff;
const RGBA_ORDER = 16;
let loading: Promise<WrappedPdfiumModule> | undefined;

export function pictureOf({ pixels, width, height }: Raster): Sharp {
  return sharp(pixels, { raw: { width, height, channels: 1 } }).toColourspace('b-w');
}

export async function rasterOf(picture: Sharp): Promise<Raster> {
  const { data, info } = await picture.removeAlpha().greyscale().raw().toBuffer({ resolveWithObject: true });
  return { pixels: data, width: info.width, height: info.height };
}

export async function renderPages(pdf: Uint8Array, dpi: number): Promise<Raster[]> {
  return Promise.all((await renderInColour(pdf, dpi)).map(rasterOf));
}

/** Apart from the product's own rendering, so that a change there cannot change the test. */
export async function renderInColour(pdf: Uint8Array, dpi: number): Promise<Sharp[]> {
  const library = await (loading ??= loadPdfium());
  const heap = (): Uint8Array => (library.pdfium as unknown as { HEAPU8: Uint8Array }).HEAPU8;
  const address = library.pdfium.wasmExports.malloc(pdf.length);
  heap().set(pdf, address);
  const document = library.FPDF_LoadMemDocument(address, pdf.length, '');
  const pictures = Array.from({ length: library.FPDF_GetPageCount(document) }, (_, index) => {
    const page = library.FPDF_LoadPage(document, index);
    const width = Math.round((library.FPDF_GetPageWidthF(page) * dpi) / 72);
    const height = Math.round((library.FPDF_GetPageHeightF(page) * dpi) / 72);
    const bitmap = library.FPDFBitmap_Create(width, height, 0);
    library.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
    library.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, RGBA_ORDER);
    const start = library.FPDFBitmap_GetBuffer(bitmap);
    const pixels = heap().slice(start, start + 4 * width * height);
    library.FPDFBitmap_Destroy(bitmap);
    library.FPDF_ClosePage(page);
    return sharp(pixels, { raw: { width, height, channels: 4 } });
  });
  library.FPDF_CloseDocument(document);
  library.pdfium.wasmExports.free(address);
  return pictures;
}

async function loadPdfium(): Promise<WrappedPdfiumModule> {
  const wasmBinary = readFileSync(createRequire(import.meta.url).resolve('@embedpdf/pdfium/pdfium.wasm'));
  const library = await init({ wasmBinary });
  library.PDFiumExt_Init();
  return library;
}
