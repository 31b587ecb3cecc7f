import { angleBetween } from '#biometry';
import { minBy } from '../lists.js';
import { centreY, gapX } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { before } from '../text/tokens.js';
import { bestOfEach, doubted, STANDING, type Reading } from '../values/reading.js';

/** The ways in which devices print that a page does not explain. Each gets the readings of one eye, rivals and all. */
export const HABITS = {
  columnsAreSingleReadings: (readings) => readings.filter(({ standing }) => standing !== STANDING.inColumn),

  /** So "AD" is ACD with a letter lost. */
  printsNoAqueousDepth: (readings) => readings.filter(({ field }) => field !== 'aqueous_depth'),

  /** Up to three readings are printed and no mean; the device calculates with the last. */
  lastWtwCounts(readings, { tokens }) {
    const last = readings.findLast(({ field }) => field === 'WTW');
    if (!last) return readings;
    const { rect } = last;
    const isInTable = tokens.some(({ text, row }) => text === 'pup' && row.tokens.some(({ term }) => term === 'WTW'));
    const hasUnreadRowBelow = tokens.some(
      (token) =>
        /^(pup|ix|px|wtw)$/.test(token.text) &&
        token.rect.y > rect.y + 1.7 * rect.height &&
        token.rect.x > rect.x - 6 * rect.height &&
        gapX(token.rect, rect) < 12 * rect.height,
    );
    return [...readings.filter(({ field }) => field !== 'WTW'), isInTable && hasUnreadRowBelow ? estimate(last) : last];
  },

  /** Over single readings the mean line has no axes. Their median comes within a degree of the device's own. */
  meanKHasNoAxes(readings, { text, source }) {
    const isMean = ({ field, cell }: Reading): boolean =>
      field.endsWith('magnitude') && !/^K/.test(cell?.entry.term ?? '');
    const [means, others] = [readings.filter(isMean), readings.filter((reading) => !isCurvature(reading))];
    const hasSingleReadings =
      means.length > 0 ||
      readings.filter(({ field }) => field === 'K1_magnitude').length > 1 ||
      // OCR may have lost all readings but one.
      (source === 'ocr' && /\d ?D ?[xX] ?\d/.test(text));
    if (!hasSingleReadings) return readings;
    const medians = (['K1_axis', 'K2_axis'] as const).flatMap((axis) => {
      const singles = readings.filter(({ field, standing }) => field === axis && standing !== STANDING.implausible);
      return (
        minBy(singles, ({ value }) => singles.reduce((sum, other) => sum + angleBetween(value, other.value), 0)) ?? []
      );
    });
    return means.length > 0 ? [...others, ...means, ...medians.map(estimate)] : others;
  },

  /** A cornea without cylinder gets one line, "K:", and no axis. */
  oneKWithoutCylinder(readings) {
    const single = readings.find(({ field, cell }) => field === 'mean_K' && cell?.entry.label.text === 'k');
    if (!single || readings.some(({ field }) => /^K[12]|^cylinder$/.test(field))) return readings;
    const both = (['K1_magnitude', 'K2_magnitude'] as const).map((field) => ({ ...single, field }));
    return [...readings.filter((reading) => !isCurvature(reading)), ...both];
  },

  /** A graph page shows the composite signal, or whichever single reading was on the screen. */
  graphShowsOneReading(readings, { text }) {
    const isGraph = /SNR ?[:：]/.test(text) && !/Comp|Komp|复合|K1|R1/.test(text);
    return readings.map((reading) => (isGraph && reading.field === 'AL' ? estimate(reading) : reading));
  },

  /** The other meridian is at right angles by definition. */
  printsOneAxis: (readings) =>
    readings.map((reading) => {
      const term = reading.cell?.entry.term ?? '';
      const isBare = term === 'axis' || (reading.token && before(reading.token)?.term === 'axis');
      if (isBare) return { ...doubted(reading, 'axisUnmarked'), impliesOtherAxis: 'surely', estimated: true };
      return term.endsWith('Axis') ? { ...reading, impliesOtherAxis: 'surely' } : reading;
    }),

  /** A setting of the device decides whether its chamber depth includes the cornea. */
  depthMayBeInternal: (readings) =>
    readings.map((reading) =>
      reading.field === 'ACD' && !reading.cell?.entry.qualifiers.includes('external')
        ? doubted(reading, 'depthUndefined')
        : reading,
    ),

  /** K is printed for the rings of 2.4 and 3.3 mm, and the device calculates with the inner one. */
  innerRingCounts(readings, { rows }) {
    const marks = rows.flatMap(({ text, y, height }) =>
      [...text.matchAll(/(?<![1-9.,])(?:(2)[.,] ?4|3[.,] ?3)(?!\d)/g)].map(([, inner]) => ({
        inner,
        top: y - height / 2,
      })),
    );
    const [first] = marks;
    if (!first?.inner) return readings;
    // Were the inner K unread, the outer one must not stand in for it.
    const firstK = Math.min(...readings.filter(isCurvature).map(({ rect }) => centreY(rect)));
    const end = marks.find(({ inner, top }) => !inner && top > Math.max(first.top, firstK))?.top ?? Infinity;
    return bestOfEach(readings.filter((reading) => !isCurvature(reading) || centreY(reading.rect) < end)).filter(
      (reading, _, all) =>
        !reading.field.startsWith('K') || all.find(({ field }) => field === reading.field) === reading,
    );
  },

  /** Single readings of a length stand in a column, and only the row that sums them up counts. */
  meanRowCounts: (readings) =>
    readings.filter(
      ({ field, standing }) =>
        standing !== STANDING.inColumn || readings.filter((other) => other.field === field).length === 1,
    ),

  /** "KER: 43.25/44.10 D" sums up the rows K1 and K2 beneath it, and its cylinder's axis is a meridian's. */
  pairOfKCounts(readings, { text }) {
    if (!/KER|Corneal ?Curvature/.test(text)) return readings;
    const summary = readings.find(({ cell }) => cell?.entry.term === 'bothK')?.token?.row;
    return readings
      .filter((reading) => !isCurvature(reading) || reading.token?.row === summary)
      .map((reading) => (reading.field === 'cylinder_axis' ? { ...reading, impliesOtherAxis: 'surely' } : reading));
  },
} satisfies Record<string, (readings: Reading[], sheet: Sheet) => Reading[]>;

export type Habit = keyof typeof HABITS;

const isCurvature = ({ field }: Reading): boolean => /K|cylinder/.test(field);
const estimate = (reading: Reading): Reading => ({ ...doubted(reading, 'fromSingleReadings'), estimated: true });
