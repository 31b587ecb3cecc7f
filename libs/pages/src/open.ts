import type { Page, PagedDocument } from './document.js';
import { openSource } from './open-source.js';
import { PageReader } from './page-reader.js';
import type { FilePart, Source, Step } from './source.js';

export interface OpenOptions {
  /** Called before each step of work on a page. What it throws, the step throws. */
  onStep?: (step: Step) => void;
  /** Shares OCR with a child process, which then runs for as long as this process does. */
  twoCores?: boolean;
}

export interface OpenedDocument extends PagedDocument {
  close(): void;
}

export interface PreparedFile {
  kind: Source['kind'];
  pageCount: number;
  /** What may be shown to a vision model; nothing of a DICOM file or an export. */
  parts: FilePart[];
}

/** Checks that the file opens and is within the limits, without reading its pages. */
export async function prepareFile(bytes: Uint8Array, { onStep }: OpenOptions = {}): Promise<PreparedFile> {
  const source = await openSource(bytes);
  try {
    const parts: FilePart[] = [];
    for (const makePart of source.parts) {
      onStep?.('convert');
      parts.push(await makePart());
    }
    return { kind: source.kind, pageCount: source.pageCount, parts };
  } finally {
    source.close?.();
  }
}

const THUMBNAIL_PIXELS = 500;

/** The first page, small and grey, as WebP; null for a file that has no page. */
export async function thumbnailOf(bytes: Uint8Array, { onStep }: OpenOptions = {}): Promise<Uint8Array | null> {
  const source = await openSource(bytes);
  try {
    if (source.pageCount === 0) return null;
    onStep?.('convert');
    const { data, width, height } = await source.picture(0);
    const { default: sharp } = await import('sharp');
    return await sharp(data, { raw: { width, height, channels: 1 } })
      .resize(THUMBNAIL_PIXELS, THUMBNAIL_PIXELS, { fit: 'inside' })
      .webp()
      .toBuffer();
  } finally {
    source.close?.();
  }
}

/** Opens a report of any format, going by its content. A file that cannot be read gives a BiomError. */
export async function openDocument(bytes: Uint8Array, { onStep, twoCores }: OpenOptions = {}): Promise<OpenedDocument> {
  const source = await openSource(bytes);
  const pages = new Map<number, Promise<Page>>();
  let closed = false;

  function begin(step: Step): void {
    if (closed) throw new Error('The document is closed.');
    onStep?.(step);
  }

  const reader = new PageReader(source, begin, twoCores ?? false);
  return {
    pageCount: source.pageCount,
    dicom: source.dicom ?? null,
    deviceExport: source.deviceExport,
    async page(number) {
      if (!Number.isInteger(number) || number < 1 || number > source.pageCount) {
        throw new RangeError(`There is no page ${number}.`);
      }
      const page = pages.get(number) ?? reader.read(number - 1);
      pages.set(number, page);
      return page;
    },
    close() {
      if (!closed) source.close?.();
      closed = true;
      reader.forgetPixels();
    },
  };
}
