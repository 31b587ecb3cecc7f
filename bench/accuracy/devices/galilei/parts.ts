import type { PrintedEye } from '../../content/printed-eye.js';
import type { Report } from '../../content/report.js';
import type { Sheet } from '../../drawing/sheet.js';
import { BOLD, CENTRED } from '../../layouts/parts.js';
import { rimAngles } from '../kit/figures.js';
import { drawMap, drawScale, penOf, type CornealMap } from '../kit/maps.js';
import { logo } from '../kit/snapshots.js';
import { bar, clock, familyFirst, lines, put, RIGHT, times } from '../kit/text.js';

type Strip = [x: number, y: number, width: number];

const NARROW = { size: 8.5, narrow: 0.84 };

/** Returns what heads each page, from x to the right margin. No text names the model, the id or the birth date. */
export async function letterhead(
  report: Report,
  model: string,
  software: string,
): Promise<(sheet: Sheet, x: number, right: number) => void> {
  const { random, locale } = report;
  locale.adopt({ dateOrder: 'Y b D', gap: 'n/a' });
  const time = clock(random);
  const [maker, name] = [
    await logo('ziemer', [36, 11], BOLD),
    await logo(`GALILEI ${model}`, [84, 17], { grey: 0.45 }),
  ];
  return (sheet, x, right) => {
    sheet.style = NARROW;
    const patient = report.name(familyFirst);
    put(sheet, x, 44, patient, { ...BOLD, colour: [0.9, 0, 0] });
    put(sheet, x + sheet.widthOf(patient, BOLD) + 5, 44, report.born());
    put(sheet, x + 232, 44, report.id(), { ...BOLD, ...RIGHT });
    put(sheet, x, 59, `${report.examined()} - ${time}`, BOLD);
    put(sheet, x + 246, 74, software);
    maker(sheet, right - 44, 38);
    name(sheet, right - 84, 49);
  };
}

export function greyBar(sheet: Sheet, [x, y, width]: Strip, title: string, note = ''): void {
  bar(sheet, [x, y, width, 12], title, 0.76, { ...BOLD, align: 'left' });
  put(sheet, x + width - 2, y + 9, note, RIGHT);
}

/** A titled map with its rulers and scale, 226 high. */
export function mapPane(
  sheet: Sheet,
  eye: PrintedEye,
  [left, top, width]: Strip,
  title: string,
  map: CornealMap,
): void {
  const [x, y] = [left + 104, top + 126];
  const ticks = times(9, (step) => String(4 - step));
  greyBar(sheet, [left, top, width], title);
  drawMap(sheet, [x, y, 90], map, penOf(sheet, { ...BOLD, size: 7.5 }), [1, 6, 10, 16]);
  rimAngles(sheet, [x, y, 98], { every: 30, size: 7 });
  drawScale(sheet, [left + width - 21, top + 28, 21, 194], map, penOf(sheet, { size: 6.5 }), 28);
  lines(sheet, left - 3, y - 78, 20, ticks, { ...CENTRED, size: 7 });
  put(sheet, left + 14, top + 46, eye.latin, { ...BOLD, size: 10 });
  put(sheet, left + 180, top + 46, '9mm', { ...BOLD, size: 10 });
}
