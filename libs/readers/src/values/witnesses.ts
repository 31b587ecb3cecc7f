import { groupBy, minBy } from '../lists.js';
import { isAxis, isPosterior, OTHER_AXIS, type Quantity } from '../quantities.js';
import type { Sheet } from '../text/sheet.js';
import { doubted, slotOf, STANDING, type Reading } from './reading.js';

/** Means and differences recur, for single readings or a lens calculation. Those that stand by K1 are its own. */
export function withNearestWitnesses(readings: Reading[]): Reading[] {
  return [...groupBy(readings, slotOf).values()].flatMap((rivals) => {
    const [{ eye, field }] = rivals as [Reading];
    if (!/mean|cylinder/.test(field)) return rivals;
    if (rivals.every(({ standing }) => standing === STANDING.strange)) return [];
    const flat = isPosterior(field) ? 'PK1' : 'K1';
    const anchor = readings.find((other) => other.eye === eye && other.field.startsWith(flat));
    const rowsAway = ({ rect }: Reading): number =>
      anchor ? Math.abs(rect.y - anchor.rect.y) / anchor.rect.height : NaN;
    const nearest = minBy(rivals, (rival) => Math.round(rowsAway(rival) / 4));
    return nearest && rowsAway(nearest) < 10 ? [nearest] : [];
  });
}

/** Some pages print one axis only: that of one meridian, or that of the cylinder, whose sign tells which meridian it is. */
export function withImpliedAxes(readings: Reading[], { tokens }: Sheet): Reading[] {
  const labelsBoth = ['flatAxis', 'steepAxis'].every((label) => tokens.some(({ term }) => term === label));
  return readings.map((reading): Reading => {
    const find = (field: Quantity): Reading | undefined =>
      readings.find((other) => other.eye === reading.eye && other.field === field);
    const { field, cell } = reading;
    const hasOwnLabel = /axis$/i.test(cell?.entry.label.term ?? '');
    if (isAxis(field) && !labelsBoth && hasOwnLabel && !find(OTHER_AXIS[field]))
      return { impliesOtherAxis: 'probably', ...reading };
    if (field !== 'cylinder_axis' || find('K1_axis') || find('K2_axis')) return reading;
    const [flat, steep, cylinder] = [find('K1_magnitude'), find('K2_magnitude'), find('cylinder')];
    const meridian = ({ '-': 'K1_axis', '+': 'K2_axis' } as const)[cylinder?.token?.text.charAt(0) ?? ''];
    if (!meridian || !flat || !steep || !cylinder || Math.abs(steep.value - flat.value - cylinder.value) > 0.015)
      return reading;
    if (reading.impliesOtherAxis === 'surely') return { ...reading, field: meridian, estimated: true };
    return { ...doubted(reading, 'axisOfCylinder'), field: meridian, estimated: true, impliesOtherAxis: 'probably' };
  });
}
