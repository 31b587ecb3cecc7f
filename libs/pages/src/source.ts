import type { DeviceExport, DicomDataset, Rect, Word } from './document.js';
import type { Size, Transform } from './geometry.js';
import type { Traces } from './markups/traces.js';
import type { Raster } from './raster.js';

/**
 * `text` reads a text layer, `convert` turns a page into another format, and `check` looks closely at a place.
 * A page with no exact text takes `picture`, which decodes or draws it, and then `ocr`.
 */
export type Step = 'text' | 'convert' | 'check' | 'picture' | 'ocr';

/** The words of an upright page, and the way back from it. */
export interface PageText extends Size {
  words: Word[];
  /** To the page as a viewer shows it, of size `shown`. On curled paper a map holds only near one place. */
  toShown: (near: Rect) => Transform;
  shown: Size;
}

export interface Inspection {
  /** Null where the page has no text that can be taken as exact. */
  text: PageText | null;
  traces: Traces;
  /** The page without the annotations and patches that were put on it. */
  barePicture: () => Promise<Raster>;
  /** Where it shows pictures, in the units of `traces`. */
  pictureAreas: Rect[];
  /** These two leave out the page's own text. */
  countLetters: (areas: Rect[]) => Promise<number[]>;
  pictureOf: (area: Rect) => Promise<Raster>;
}

export interface FilePart {
  mimeType: string;
  bytes: Uint8Array;
}

/** A file that opens and is within the limits. Page indexes start at 0. */
export interface Source {
  kind: 'pdf' | 'image' | 'dicom' | 'export';
  pageCount: number;
  dicom?: DicomDataset;
  deviceExport?: DeviceExport;
  /** What a PDF's page tells without OCR. */
  inspect?(index: number): Inspection | undefined;
  /** The page as a viewer shows it. */
  picture(index: number): Promise<Raster>;
  /** The files that a PDF carries, which may have so many bytes in all. */
  attachments?(room: number): Uint8Array[];
  /** The file in formats that a vision model takes. */
  parts: (() => FilePart | Promise<FilePart>)[];
  close?(): void;
}
