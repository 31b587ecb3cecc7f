import { formatOf, isDeviceExport } from '#biometry';
import { openDicom } from './dicom/dicom-source.js';
import type { Page, PagedDocument, Rect } from './document.js';
import { chain, mapRect, scaling, toPageBox, type Transform } from './geometry.js';
import { openImage } from './image/image-source.js';
import { hasInk } from './ink/has-ink.js';
import { isStruckOut } from './ink/struck-out.js';
import { findMarkups } from './markups/markups.js';
import { loadNetworks } from './ocr/network/networks.js';
import { onTwoCores } from './ocr/network/two-cores.js';
import { readPicture } from './ocr/read-picture.js';
import { secondOpinion } from './ocr/second-opinion.js';
import { once } from './once.js';
import { openPdf } from './pdf/pdf-source.js';
import type { Raster } from './raster.js';
import type { FilePart, PageText, Source } from './source.js';

/**
 * `text` reads a text layer, `convert` turns a page into another format, and `check` looks closely at a place.
 * A page with no exact text takes `picture`, which decodes or draws it, and then `ocr`.
 */
export type Step = 'text' | 'convert' | 'check' | 'picture' | 'ocr';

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

export async function openSource(bytes: Uint8Array): Promise<Source> {
  const format = formatOf(bytes);
  if (isDeviceExport(format)) return (await import('./device-export/export-source.js')).openExport(bytes, format);
  if (format === 'PDF') return openPdf(bytes);
  return format === 'DICOM' ? openDicom(bytes) : openImage(bytes, format);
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
  let latest: { index: number; picture: Promise<Raster> } | undefined;
  let closed = false;

  function begin(step: Step): void {
    if (closed) throw new Error('The document is closed.');
    onStep?.(step);
  }

  // Only one page's pixels are kept, so memory is flat in the number of pages.
  function pictureOf(index: number): Promise<Raster> {
    if (latest?.index !== index) latest = { index, picture: source.picture(index) };
    return latest.picture;
  }

  async function readByOcr(index: number): Promise<PageText> {
    begin('picture');
    const picture = await pictureOf(index);
    begin('ocr');
    return readPicture(picture, twoCores ? onTwoCores : await loadNetworks());
  }

  async function readPage(index: number): Promise<Page> {
    begin('text');
    const inspection = source.inspect?.(index);
    const text = inspection?.text ?? (await readByOcr(index));
    const { width, height, words, toShown, shown } = text;

    function toPixels(picture: Raster, near: Rect): Transform {
      return chain(toShown(near), scaling(picture.width / shown.width, picture.height / shown.height));
    }

    async function look<T>(
      rect: Rect,
      judge: (picture: Raster, toPicture: Transform, rect: Rect) => T | Promise<T>,
    ): Promise<T> {
      begin('check');
      const picture = await pictureOf(index);
      return judge(picture, toPixels(picture, rect), rect);
    }

    const barePicture = once(async () => {
      begin('picture');
      return source.barePicture?.(index);
    });

    async function hasInkBeneath(rect: Rect, lineHeight: number): Promise<boolean> {
      const picture = await barePicture();
      return !!picture && hasInk(picture, toPixels(picture, rect), rect, lineHeight);
    }

    return {
      number: index + 1,
      width,
      height,
      source: inspection?.text ? 'text-layer' : 'ocr',
      words,
      markups: inspection ? await findMarkups(inspection.traces, text, inspection.text ? null : hasInkBeneath) : [],
      locate: (rect) => toPageBox(mapRect(toShown(rect), rect), shown),
      secondOpinion: (rect) => look(rect, (picture, toPicture) => secondOpinion(picture, toPicture, rect, words)),
      hasInk: (rect) => look(rect, hasInk),
      isStruckOut: (rect) => look(rect, isStruckOut),
    };
  }

  return {
    pageCount: source.pageCount,
    dicom: source.dicom ?? null,
    deviceExport: source.deviceExport,
    async page(number) {
      if (!Number.isInteger(number) || number < 1 || number > source.pageCount) {
        throw new RangeError(`There is no page ${number}.`);
      }
      const page = pages.get(number) ?? readPage(number - 1);
      pages.set(number, page);
      return page;
    },
    close() {
      if (!closed) source.close?.();
      closed = true;
      latest = undefined;
    },
  };
}
