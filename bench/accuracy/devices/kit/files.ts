import { damaged, pdfOfPictures, type ReportFile } from '../../damage/index.js';
import { renderInColour } from '../../damage/raster.js';
import type { Size } from '../../drawing/printer.js';
import type { Medium } from '../../generate.js';
import type { Random } from '../../random.js';
import { A4, A4_WIDE } from './device.js';

/** A screen is saved pixel for pixel. Paper is saved at some resolution, perhaps lying on its side. */
export type PictureExport = 'screen' | { dpi: number[]; sidewaysShare?: number };

interface Placing {
  dpi: number;
  paper?: Size;
}

const SCREEN_DPI = 72;
/** The resolutions at which a screen fits across the paper. */
const UPRIGHT: Placing = { dpi: 155, paper: A4 };
const WIDE: Placing = { dpi: 116, paper: A4_WIDE };

/** The file as the device saves it, or a scan or photograph of its printout. */
export async function deviceFile(
  pdf: Uint8Array,
  picture: PictureExport | undefined,
  medium: Medium,
  random: Random,
): Promise<ReportFile> {
  if (medium === 'text') return { extension: 'pdf', bytes: pdf };
  const isScreen = picture === 'screen';
  if (!picture || (medium !== 'clean' && !isScreen)) return damaged(pdf, medium, random);

  const dpi = isScreen ? SCREEN_DPI : random.pick(picture.dpi);
  const turn = !isScreen && random.chance(picture.sidewaysShare ?? 0) ? random.pick([90, 270]) : 0;
  const quality = random.chance(0.6) ? random.integer(75, 95) : null;
  const pictures: Uint8Array[] = [];
  for (const page of await renderInColour(pdf, dpi)) {
    page.removeAlpha().rotate(turn);
    pictures.push(new Uint8Array(await (quality ? page.jpeg({ quality }) : page.png()).toBuffer()));
  }
  const bound = (placing: Placing): Promise<Uint8Array> =>
    pdfOfPictures(pictures, quality !== null, placing.dpi, placing.paper);
  if (medium !== 'clean') return damaged(await bound(WIDE), medium, random);

  const [first] = pictures;
  if (first && pictures.length === 1 && random.chance(isScreen ? 0.75 : 0.25))
    return { extension: quality ? 'jpg' : 'png', bytes: first };
  return { extension: 'pdf', bytes: await bound(isScreen ? random.pick([UPRIGHT, WIDE]) : { dpi }) };
}
