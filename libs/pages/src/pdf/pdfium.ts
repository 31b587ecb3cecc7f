import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { WrappedPdfiumModule } from '@embedpdf/pdfium';
import type { Point } from '../geometry.js';
import { once } from '../once.js';

const SCRATCH_BYTES = 1024;
const MAX_RESULT_BYTES = 1 << 20;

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
    if (length <= 2 || length > MAX_RESULT_BYTES) return '';
    const result =
      length > SCRATCH_BYTES
        ? this.collect(length, (buffer) => write(buffer, length))
        : Buffer.from(this.bytes.subarray(this.out, this.out + length));
    return result.toString('utf16le', 0, length - 2);
  }

  /** `write` fills a buffer with so many points, and returns how many there are. */
  points(write: (buffer: number, count: number) => number): Point[] {
    const count = write(0, 0);
    if (count < 1 || 8 * count > MAX_RESULT_BYTES) return [];
    const result = this.collect(8 * count, (buffer) => write(buffer, count));
    return Array.from({ length: count }, (_, i) => [result.readFloatLE(8 * i), result.readFloatLE(8 * i + 4)]);
  }

  /** A copy of what `write` puts into a buffer of that length. */
  collect(length: number, write: (buffer: number) => unknown): Buffer {
    const buffer = this.allocate(length);
    write(buffer);
    const result = Buffer.from(this.bytes.subarray(buffer >>> 0, (buffer >>> 0) + length));
    this.free(buffer);
    return result;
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
