import type { DicomDataset, Rect, Word } from './document.js';
import type { Size, Transform } from './geometry.js';
import type { Raster } from './raster.js';

/** The words of an upright page, and the way back from it. */
export interface PageText extends Size {
  words: Word[];
  /** To the page as a viewer shows it, of size `shown`. On curled paper a map holds only near one place. */
  toShown: (near: Rect) => Transform;
  shown: Size;
}

export interface FilePart {
  mimeType: string;
  bytes: Uint8Array;
}

/** A file that opens and is within the limits. Page indexes start at 0. */
export interface Source {
  kind: 'pdf' | 'image' | 'dicom';
  pageCount: number;
  dicom?: DicomDataset;
  /** Null where the page has no text that can be taken as exact. */
  exactText?(index: number): PageText | null;
  /** The page as a viewer shows it. */
  picture(index: number): Promise<Raster>;
  /** The file in formats that a vision model takes. */
  parts: (() => FilePart | Promise<FilePart>)[];
  close?(): void;
}
