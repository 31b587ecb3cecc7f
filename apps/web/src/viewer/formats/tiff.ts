import UTIF from 'utif2';
import { fromRgba, turned, type Pages } from '../canvas.js';

/** By the value of the Orientation tag. The mirrored ones are not found in scans. */
const QUARTERS: Record<number, number> = { 1: 0, 6: 1, 3: 2, 8: 3 };

/** Not a thumbnail or a mask, so that pages have the numbers that the server gives them. */
const isPage = ({ t254 }: UTIF.IFD): boolean => (((t254 as number[] | undefined)?.[0] ?? 0) & 0b101) === 0;

export function openTiff({ buffer }: Uint8Array<ArrayBuffer>): Pages {
  const pictures = UTIF.decode(buffer);
  const pages = pictures.some(isPage) ? pictures.filter(isPage) : pictures;
  const draw = (page: UTIF.IFD): HTMLCanvasElement => {
    const quarters = QUARTERS[(page.t274 as number[] | undefined)?.[0] ?? 1];
    if (quarters === undefined) throw new Error('This TIFF is mirrored.');
    UTIF.decodeImage(buffer, page);
    return turned(fromRgba(UTIF.toRGBA8(page), page.width, page.height), quarters);
  };
  return { count: pages.length, picture: (index) => new Promise((resolve) => resolve(draw(pages[index]!))) };
}
