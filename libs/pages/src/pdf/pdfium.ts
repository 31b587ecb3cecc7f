import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { WrappedPdfiumModule } from '@embedpdf/pdfium';
import { once } from '../once.js';

const SCRATCH_BYTES = 1024;

/** PDFium's C functions, and a scrap of its memory for their results. */
export class Pdfium {
  /** Holds a result only until the next call. */
  readonly out: number;
  private readonly heaps: { HEAPU8: Uint8Array; HEAPF32: Float32Array; HEAPF64: Float64Array; HEAPU32: Uint32Array };

  constructor(readonly api: WrappedPdfiumModule) {
    this.heaps = api.pdfium as unknown as Pdfium['heaps'];
    this.out = this.allocate(SCRATCH_BYTES);
  }

  /** Never kept: the array is replaced when the memory grows. */
  get bytes(): Uint8Array {
    return this.heaps.HEAPU8;
  }

  allocate(length: number): number {
    return this.api.pdfium.wasmExports.malloc(length);
  }

  free(pointer: number): void {
    this.api.pdfium.wasmExports.free(pointer);
  }

  float(index: number): number {
    return this.heaps.HEAPF32[(this.out >>> 2) + index]!;
  }

  double(index: number): number {
    return this.heaps.HEAPF64[(this.out >>> 3) + index]!;
  }

  uint(index: number): number {
    return this.heaps.HEAPU32[(this.out >>> 2) + index]!;
  }

  /** `write` fills a buffer with UTF-16 and a final zero, and returns the bytes needed for that. */
  text(write: (buffer: number, length: number) => number): string {
    const length = write(this.out, SCRATCH_BYTES);
    if (length <= 2 || length > SCRATCH_BYTES) return '';
    return Buffer.from(this.bytes.subarray(this.out, this.out + length - 2)).toString('utf16le');
  }
}

export const loadPdfium = once(async () => {
  const { init } = await import('@embedpdf/pdfium');
  const wasmBinary = await readFile(createRequire(import.meta.url).resolve('@embedpdf/pdfium/pdfium.wasm'));
  const api = await init({ wasmBinary });
  api.PDFiumExt_Init();
  // The package's wrappers take longer than the calls that they wrap, and only strings need them.
  const bare = api.pdfium as unknown as Record<string, unknown>;
  const direct = Object.keys(api).filter(
    (name) =>
      /^FPDF(Text|TextObj|Page|PageObj|Path|PathSegment|ClipPath)_(Get|Has|Is|Count)/.test(name) && bare[`_${name}`],
  );
  return new Pdfium({ ...api, ...Object.fromEntries(direct.map((name) => [name, bare[`_${name}`]])) });
});
