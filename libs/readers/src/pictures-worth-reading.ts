import { EYES, type EyeSide } from '#biometry';
import type { Page, Rect } from '#pages';
import type { Report } from './interpret.js';
import type { Quantity } from './quantities.js';
import { bottomOf, gapY } from './text/geometry.js';
import { slotOf, type Reading } from './values/reading.js';

// OCR takes fifty times as long as a text layer, and most pictures are logos, maps and photographs of the eye.

const MAIN_FIELDS: Quantity[] = ['AL', 'ACD', 'K1_magnitude', 'K2_magnitude'];
const USUAL_FIELDS: Quantity[] = [...MAIN_FIELDS, 'LT', 'CCT', 'WTW'];
/** The letters that are counted in a picture of each: about half of those that it shows. */
const LETTERS = { number: 0.5, row: 5, rows: 15, report: 150 };
/** Shares of the page. One that fills it is stationery, or else the page would have been taken for a scan. */
const AREA = { rows: 0.015, report: 0.12, stationery: 0.7 };
const LETTERHEAD = 0.12;
/** In heights of the text. */
const NEAR = 3;

/**
 * How much writing a picture must show to be worth OCR. A whole report always is; less only while values are lacking.
 * `reports` is what the page's text gave, and `earlier` what the pages before it did.
 */
export function leastLettersOn(
  page: Page,
  reports: Report[],
  earlier: Pick<Reading, 'eye' | 'field'>[],
): (place: Rect) => number {
  // The index is printed anywhere, and counts for an eye that was not measured.
  const isMeasured = ({ field }: Pick<Reading, 'field'>): boolean => field !== 'keratometric_index';
  const onPage = reports.flatMap(({ readings }) => readings).filter(isMeasured);
  const found = [...onPage, ...earlier.filter(isMeasured)];
  const slots = new Set(found.map(slotOf));
  const lacks = (eye: EyeSide, fields: Quantity[]): boolean =>
    fields.some((field) => !slots.has(slotOf({ eye, field })));
  // A layout that we know keeps no further values in its pictures.
  const isKnown = reports.some(({ knowsLayout }) => knowsLayout);
  const owedEyes = isKnown && found.length > 0 ? EYES.filter((side) => found.some(({ eye }) => eye === side)) : EYES;
  const lacksMain = owedEyes.some((eye) => lacks(eye, MAIN_FIELDS));
  const mayLackOthers = !isKnown && EYES.some((eye) => lacks(eye, USUAL_FIELDS));
  return (place) => {
    const share = (place.width * place.height) / (page.width * page.height);
    const isInBody = bottomOf(place) > LETTERHEAD * page.height && place.y < (1 - LETTERHEAD) * page.height;
    const neighbour = onPage.find(({ rect }) => gapY(rect, place) <= (isInBody ? NEAR * rect.height : 0));
    if ((lacksMain || mayLackOthers) && neighbour && share < AREA.stationery)
      return place.height < NEAR * neighbour.rect.height ? LETTERS.number : LETTERS.row;
    if (lacksMain && isInBody && share >= AREA.rows) return LETTERS.rows;
    return share >= AREA.report && share < AREA.stationery ? LETTERS.report : Infinity;
  };
}
