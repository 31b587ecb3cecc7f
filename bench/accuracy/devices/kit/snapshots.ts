import { renderInColour } from '../../damage/raster.js';
import { Printer, type Size } from '../../drawing/printer.js';
import type { Bitmap, Sheet, TextStyle } from '../../drawing/sheet.js';
import type { TypefaceName } from '../../drawing/typefaces.js';
import { Random } from '../../random.js';

const INSET_DPI = 220;

/** Pages as pictures, for the parts of a PDF that a person can read and its text layer lacks. */
export async function snapshots(
  typeface: TypefaceName,
  dpi: number,
  draw: (printer: Printer) => void,
): Promise<Bitmap[]> {
  const printer = await Printer.open(new Random(0), typeface, false);
  draw(printer);
  const pages = await renderInColour(await printer.finish(), dpi);
  return Promise.all(
    pages.map(async (page) => {
      const { data, info } = await page.removeAlpha().raw().toBuffer({ resolveWithObject: true });
      return { pixels: data, width: info.width, height: info.height };
    }),
  );
}

/** Lays a picture on a sheet, over any text there. */
type Inset = (sheet: Sheet, x: number, y: number) => void;

export async function inset(typeface: TypefaceName, size: Size, draw: (sheet: Sheet) => void): Promise<Inset> {
  const pictures = await snapshots(typeface, INSET_DPI, (printer) => draw(printer.newScreen(size)));
  return (sheet, x, y) => pictures.forEach((picture) => sheet.cover([x, y, ...size], picture));
}

export function logo(text: string, [width, height]: Size, style: TextStyle = {}): Promise<Inset> {
  return inset('helvetica', [width, height], (sheet) =>
    sheet.text(1, height * 0.82, [text, width, { size: height * 0.9, ...style }]),
  );
}
