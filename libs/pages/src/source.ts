import type { DeviceExport, DicomDataset, Rect, Word } from './document.js';
import type { Size, Transform } from './geometry.js';
import type { Traces } from './markups/traces.js';
import type { Raster } from './raster.js';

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
  inspect?(index: number): Inspection;
  /** The page as a viewer shows it. */
  picture(index: number): Promise<Raster>;
  /** A PDF's page without the annotations and patches that were put on it. */
  barePicture?(index: number): Promise<Raster>;
  /** The file in formats that a vision model takes. */
  parts: (() => FilePart | Promise<FilePart>)[];
  close?(): void;
}
