import { FIELDS, type NumberField } from '#biometry';
import { isAxis, OTHER_AXIS, type Quantity } from '../quantities.js';
import { perpendicularTo, posteriorPowerOfRadius, powerOfRadius, USUAL_INDEX } from './arithmetic.js';
import type { Observation } from './record.js';
import { withinRange, type Finding } from './weigh.js';

/**
 * Adds the fields that the page gives only by way of others. Each is as sure as the least sure number in it.
 * Returns whether a K rests on an index that the page does not print.
 */
export function deriveMissing(
  findings: Map<Quantity, Finding>,
  observations: Observation[],
): { assumedIndex: boolean } {
  const derive = (
    field: NumberField,
    from: Quantity[],
    formula: (...values: number[]) => number,
    open = false,
  ): boolean => {
    const parts = from.map((quantity) => findings.get(quantity));
    const values = parts.flatMap((part) => (typeof part?.value === 'number' ? [part.value] : []));
    if (findings.has(field) || values.length < from.length) return false;
    const isSure = !open && parts.every((part) => part?.state === 'confirmed');
    const scale = 10 ** FIELDS[field].decimals;
    const finding: Finding = {
      value: Math.round(formula(...values) * scale + 1e-6) / scale,
      state: isSure ? 'confirmed' : 'unconfirmed',
      page: parts[0]?.page ?? null,
      box: parts[0]?.box ?? null,
      exact: isSure && parts.every((part) => part?.exact),
      open: open || parts.some((part) => part?.open),
    };
    findings.set(field, withinRange(field, finding));
    return true;
  };

  derive('ACD', ['aqueous_depth', 'CCT'], (aqueous, cornea) => aqueous + cornea / 1000);
  let assumedIndex = false;
  const hasPowers = observations.some(({ field, source }) => source === 'ocr' && field.endsWith('magnitude'));
  for (const meridian of hasPowers ? [] : (['K1', 'K2'] as const)) {
    const [power, radius] = [`${meridian}_magnitude`, `${meridian}_radius`] as const;
    if (findings.has('keratometric_index')) derive(power, [radius, 'keratometric_index'], powerOfRadius);
    else assumedIndex = derive(power, [radius], (value) => powerOfRadius(value, USUAL_INDEX), true) || assumedIndex;
    derive(`P${power}`, [`P${radius}`], posteriorPowerOfRadius, true);
  }
  for (const { field, impliesOtherAxis } of observations) {
    if (!impliesOtherAxis || !isAxis(field)) continue;
    derive(OTHER_AXIS[field], [field], perpendicularTo, impliesOtherAxis === 'probably');
  }
  return { assumedIndex };
}
