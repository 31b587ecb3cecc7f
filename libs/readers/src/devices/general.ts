import { isAxis, OTHER_AXIS, type Quantity } from '../quantities.js';
import { mapEyes } from '../layout/eye-map.js';
import type { Sheet } from '../layout/sheet.js';
import { groupBy, minBy } from '../lists.js';
import { bestOfEach, firstOfEach, slotOf, type SheetReading, type Sighting } from '../page/sighting.js';

import { biometerNamedIn } from './names.js';
import { scan, type SheetReader } from './sheet-reader.js';

/** Goes by labels and geometry alone. Where a page gives one field several values, it keeps them all, as a conflict. */
export const general: SheetReader = {
  name: 'general',
  knowsLayout: false,
  weigh: () => 1,
  read: readGenerally,
};

export function readGenerally(sheet: Sheet): SheetReading {
  const reading = scan(sheet, mapEyes(sheet));
  const best = withNearestWitnesses(withoutSecondBlocks(bestOfEach(reading.values)));
  // The Nidek AL-Scan prints K for two rings, and calculates with the inner one.
  const values = /AL[ -]?Scan/i.test(sheet.text) && hasInnerRingFirst(sheet) ? withFirstRing(best) : best;
  return { ...reading, values: withImpliedAxes(values, sheet), biometer: biometerNamedIn(sheet.text) };
}

/** Means and differences recur, for single readings or a lens calculation. Those that stand by K1 are its own. */
export function withNearestWitnesses(values: Sighting[]): Sighting[] {
  return [...groupBy(values, slotOf).values()].flatMap((rivals) => {
    const [first] = rivals;
    if (!first || !/mean|cylinder/.test(first.field)) return rivals;
    const flat = /PK|posterior/.test(first.field) ? 'PK1' : 'K1';
    const anchor = values.find(({ eye, field }) => eye === first.eye && field.startsWith(flat));
    if (!anchor) return [];
    const rowsAway = ({ rect }: Sighting): number => Math.abs(rect.y - anchor.rect.y) / anchor.rect.height;
    const nearest = minBy(rivals, (rival) => Math.round(rowsAway(rival) / 4));
    return nearest && rowsAway(nearest) < 10 ? [nearest] : [];
  });
}

/** Below an eye's second, different axial length stands another eye or another day, under a heading that we do not know. */
function withoutSecondBlocks(values: Sighting[]): Sighting[] {
  return values.filter((sighting) => {
    const [first, ...later] = values.filter(({ eye, field }) => eye === sighting.eye && field === 'AL');
    const second = later.find(({ value, label }) => value !== first?.value && label?.row !== first?.label?.row);
    if (!second || sighting.rect.y < second.rect.y - second.rect.height / 2) return true;
    return values.some((other) => slotOf(other) === slotOf(sighting) && other.rect.y < sighting.rect.y);
  });
}

const hasInnerRingFirst = ({ text }: Sheet): boolean => /(?<![1-9.,])(?:(2)[.,]4|3[.,]3)(?!\d)/.exec(text)?.[1] === '2';

function withFirstRing(values: Sighting[]): Sighting[] {
  const isK = ({ field }: Sighting): boolean => field.startsWith('K');
  return [...values.filter((value) => !isK(value)), ...firstOfEach(values.filter(isK))];
}

/** Some pages print one axis only: that of one meridian, or that of the cylinder, whose sign tells which meridian it is. */
function withImpliedAxes(values: Sighting[], { tokens }: Sheet): Sighting[] {
  const axisLabels = new Set(
    tokens.map(({ term }) => term).filter((term) => term === 'flatAxis' || term === 'steepAxis'),
  );
  return values.flatMap((sighting): Sighting[] => {
    const find = (field: Quantity): Sighting | undefined =>
      values.find((other) => other.eye === sighting.eye && other.field === field);
    const { field, label } = sighting;
    if (isAxis(field) && axisLabels.size < 2 && /axis$/i.test(label?.term ?? '') && !find(OTHER_AXIS[field])) {
      return [{ ...sighting, impliesOtherAxis: 'probably' }];
    }
    if (field !== 'cylinder_axis' || find('K1_axis') || find('K2_axis')) return [sighting];
    const [flat, steep, cylinder] = [find('K1_magnitude'), find('K2_magnitude'), find('cylinder')];
    const sign = cylinder?.token?.text.charAt(0);
    if (!flat || !steep || !cylinder || Math.abs(steep.value - flat.value - cylinder.value) > 0.015) return [sighting];
    if (sign !== '-' && sign !== '+') return [sighting];
    return [
      { ...sighting, field: sign === '-' ? 'K1_axis' : 'K2_axis', estimated: true, impliesOtherAxis: 'probably' },
    ];
  });
}
