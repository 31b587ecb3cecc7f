import type { DeviceExportFormat, PageBox } from '#biometry';

/** On the upright, straightened page: origin at the top left, y downwards, in the units of `Page.width`. */
export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/**
 * A run of text on one line. A text layer is cut at spaces. OCR may give several words as one, and may drop the spaces
 * between them ("K1:43.25D@95°").
 */
export interface Word {
  text: string;
  rect: Rect;
  /** 0 to 1, that of the least certain character; 1 in a text layer. */
  confidence: number;
  /** The same for each UTF-16 unit of `text`. Only OCR gives it. */
  confidences?: number[];
  /** The left and right edge of each UTF-16 unit of `text`, so that a part of the word can be located. */
  edges: [left: number, right: number][];
  /** On a page whose source is `ocr`: this word is the PDF's own text all the same, beside a picture that was read. */
  inTextLayer?: boolean;
}

/** Something that a person did to a PDF's page after it was made. */
export interface Markup {
  /**
   * `struck`: a line or a scribble through print. `covered`: something hides print, and may show other text instead.
   * `written`: text put on an empty part of the page. `filled`: a form field's entry. `note`: a comment that opens apart.
   */
  kind: 'struck' | 'covered' | 'written' | 'filled' | 'note';
  rect: Rect;
  /** What the person wrote, if anything. */
  text: string;
  /** What it hides or replaces, where the file still holds that. */
  hidden: string;
}

export interface Page {
  /** From 1. */
  number: number;
  width: number;
  height: number;
  /** `text-layer` is exact: visible text that the PDF itself draws. A scanner's hidden text never counts as that. */
  source: 'text-layer' | 'ocr';
  /** In no particular order. Text that runs across the page's main direction is left out. */
  words: Word[];
  markups: Markup[];
  /** Where a part of the upright page lies on the page as it was uploaded. */
  locate(rect: Rect): PageBox;
  /** What an independent recogniser sees in that part of the page; null when it sees nothing. */
  secondOpinion(rect: Rect): Promise<string | null>;
  /** Whether that part shows ink as tall as writing, legible or not. Rules, dashes, specks and shading are none. */
  hasInk(rect: Rect): Promise<boolean>;
  /** Whether the pixels show a blot on, or a stroke through, the print in that part, as a pen leaves on paper. */
  isStruckOut(rect: Rect): Promise<boolean>;
  /**
   * A text layer's page again, with what OCR reads in its pictures, and then with the source `ocr`. A picture that is
   * turned or askew follows as a page of its own, with the same number. A picture is read if it shows as many letters
   * as `leastLetters` asks of its place; at Infinity it is not even decoded.
   */
  withPictures?(leastLetters: (place: Rect) => number): Promise<Page[]>;
}

/** Tags are eight hex digits: '00100010'. */
export interface DicomDataset {
  /** Decoded in the file's character set, and trimmed. */
  text(tag: string): string | null;
  /** `vr` is used where the file does not state one (implicit VR, or UN). */
  number(tag: string, vr: 'FD' | 'FL' | 'DS' | 'IS' | 'US'): number | null;
  items(tag: string): DicomDataset[];
}

/** An XML element or attribute, an INI file's section or key, or a table's row or cell. */
export interface ExportNode {
  name: string;
  text: string;
  children: ExportNode[];
  /** The file ends in it with no line break, so its text may have been longer. */
  mayBeCut?: boolean;
}

/** A device's own text file, which has no pages. It may hold a log-in, so no more of it is passed on than is needed. */
export interface DeviceExport {
  format: DeviceExportFormat;
  nodes: ExportNode[];
}

/** An opened file. Pages are read on demand, since OCR is slow; a page's pixels may be freed once the next is asked for. */
export interface PagedDocument {
  /** Of a DICOM file: the pages of its embedded PDF, or else its frames. May be 0. */
  pageCount: number;
  dicom: DicomDataset | null;
  deviceExport?: DeviceExport;
  page(number: number): Promise<Page>;
}
