import { init, type WrappedPdfiumModule } from '@embedpdf/pdfium';
import wasmUrl from '@embedpdf/pdfium/pdfium.wasm?url';
import { fromRgba, LONG_SIDE, type Pages } from '../canvas.js';

const WHITE = 0xffffffff;
const [WITH_ANNOTATIONS, AS_RGBA] = [1, 16];

let loaded: WrappedPdfiumModule | undefined;

async function loadPdfium(): Promise<WrappedPdfiumModule> {
  const api = await init({ wasmBinary: await (await fetch(wasmUrl)).arrayBuffer() });
  api.PDFiumExt_Init();
  return api;
}

/** Never kept: the array is replaced when the memory grows. */
function heapOf(api: WrappedPdfiumModule): Uint8Array {
  return (api.pdfium as unknown as { HEAPU8: Uint8Array }).HEAPU8;
}

function render(api: WrappedPdfiumModule, document: number, index: number): HTMLCanvasElement {
  const page = document && api.FPDF_LoadPage(document, index);
  if (!page) throw new Error('This page cannot be drawn.');
  const size = [api.FPDF_GetPageWidthF(page), api.FPDF_GetPageHeightF(page)];
  const [width = 1, height = 1] = size.map((side) => Math.ceil((side * LONG_SIDE) / Math.max(...size)));
  const bitmap = api.FPDFBitmap_Create(width, height, 1);
  try {
    api.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
    api.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, WITH_ANNOTATIONS | AS_RGBA);
    const start = api.FPDFBitmap_GetBuffer(bitmap);
    return fromRgba(heapOf(api).subarray(start, start + width * height * 4), width, height);
  } finally {
    api.FPDFBitmap_Destroy(bitmap);
    api.FPDF_ClosePage(page);
  }
}

export async function openPdf(bytes: Uint8Array): Promise<Pages> {
  const api = (loaded ??= await loadPdfium());
  const memory = api.pdfium.wasmExports.malloc(bytes.length);
  heapOf(api).set(bytes, memory);
  let document = api.FPDF_LoadMemDocument(memory, bytes.length, '');
  const close = (): void => {
    if (document) api.FPDF_CloseDocument(document);
    document = 0;
    api.pdfium.wasmExports.free(memory);
  };
  if (!document) {
    close();
    throw new Error('This PDF cannot be opened.');
  }
  return {
    count: api.FPDF_GetPageCount(document),
    picture: (index) => new Promise((resolve) => resolve(render(api, document, index))),
    close,
  };
}
