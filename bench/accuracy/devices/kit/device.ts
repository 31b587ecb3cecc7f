import type { Report } from '../../content/report.js';
import type { Language } from '../../content/vocabulary.js';
import type { Printer } from '../../drawing/printer.js';
import type { TypefaceName } from '../../drawing/typefaces.js';
import type { Medium } from '../../generate.js';
import type { PictureExport } from './files.js';

export interface Device {
  /** Those in which its words are known. One named twice comes twice as often. */
  languages: Language[];
  typefaces: TypefaceName[];
  /** Without this, it writes a PDF with text. */
  picture?: PictureExport;
  /** The share of its files that have text, if it writes both kinds. */
  textShare?: number;
  /** Its text layer holds Chinese in any language. */
  hidesChinese?: true;
  draw(report: Report, printer: Printer, medium: Medium): void | Promise<void>;
}

export const SANS: TypefaceName[] = ['helvetica', 'helvetica', 'carlito', 'dejavu-condensed'];
export const A4 = [595, 842] as const;
export const A4_WIDE = [842, 595] as const;
export const LETTER = [612, 792] as const;
