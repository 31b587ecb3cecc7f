import { angleBetween } from '#biometry';
import { isAxis, OTHER_AXIS, type Quantity } from '../quantities.js';

/** What other numbers of the same eye say a field should be. */
export interface Relation {
  witnesses: Quantity[];
  /** Each possibility, since a witness may have been read in more than one way. */
  implied: number[];
  /** As far as rounding on the page can take a right value. */
  tolerance: number;
  /** A hit is only a hit if it is the implied value to the last digit. Coarser relations can refute, but not confirm. */
  pinsLastDigit: boolean;
  /** It holds by definition. Other relations can fail because a device averages in its own way. */
  binding: boolean;
}

export type Lookup = (field: Quantity) => number[];

export const USUAL_INDEX = 1.3375;
export const COMMON_INDICES = [USUAL_INDEX, 1.332, 1.3315, 1.336, 1.338, 1.333];
/** From the cornea (1.376) into the aqueous (1.336), times 1000. */
const POSTERIOR_POWER_TIMES_RADIUS = 40;
const HALF_STEP = 0.005;
const NOISE = 1e-6;

const MERIDIANS = {
  K1_magnitude: { other: 'K2_magnitude', radius: 'K1_radius', mean: 'mean_K', cylinder: 'cylinder' },
  K2_magnitude: { other: 'K1_magnitude', radius: 'K2_radius', mean: 'mean_K', cylinder: 'cylinder' },
  PK1_magnitude: { other: 'PK2_magnitude', radius: 'PK1_radius', mean: 'mean_PK', cylinder: 'posterior_cylinder' },
  PK2_magnitude: { other: 'PK1_magnitude', radius: 'PK2_radius', mean: 'mean_PK', cylinder: 'posterior_cylinder' },
} as const;

export const powerOfRadius = (radius: number, index: number): number => ((index - 1) * 1000) / radius;
export const posteriorPowerOfRadius = (radius: number): number => POSTERIOR_POWER_TIMES_RADIUS / radius;
export const perpendicularTo = (axis: number): number => (axis > 90 ? axis - 90 : axis + 90);

export function relationsOf(field: Quantity, lookup: Lookup, coarse = false): Relation[] {
  return describe(field, lookup, coarse ? 10 * HALF_STEP : HALF_STEP).filter(({ implied }) => implied.length > 0);
}

export function missBy(field: Quantity, value: number, { implied }: Relation): number {
  return Math.min(...implied.map((other) => (isAxis(field) ? angleBetween(value, other) : Math.abs(value - other))));
}

export const holds = (field: Quantity, value: number, relation: Relation): boolean =>
  missBy(field, value, relation) <= relation.tolerance + NOISE;

export const pins = (field: Quantity, value: number, relation: Relation): boolean =>
  relation.pinsLastDigit && missBy(field, value, relation) < HALF_STEP - NOISE;

/** `rounding` is how far the field, and others of its kind, can be from what the device measured. */
function describe(field: Quantity, lookup: Lookup, rounding: number): Relation[] {
  const relation = (
    [first, second]: [Quantity, Quantity?],
    imply: (a: number, b: number) => number[],
    traits: Pick<Relation, 'tolerance'> & Partial<Relation>,
  ): Relation => ({
    witnesses: second ? [first, second] : [first],
    implied: lookup(first).flatMap((a) => (second ? lookup(second) : [0]).flatMap((b) => imply(a, b))),
    pinsLastDigit: false,
    binding: false,
    ...traits,
  });

  if (isAxis(field)) {
    const right = relation([OTHER_AXIS[field]], (axis) => [perpendicularTo(axis)], {
      tolerance: 1,
      pinsLastDigit: true,
    });
    const asCylinder = relation(['cylinder_axis'], (axis) => [axis, perpendicularTo(axis)], { tolerance: 1 });
    return field.startsWith('P') ? [right] : [right, asCylinder];
  }
  if (field === 'ACD') {
    const traits = { tolerance: 2 * rounding + 0.001, pinsLastDigit: true, binding: true };
    return [relation(['aqueous_depth', 'CCT'], (aqueous, cornea) => [aqueous + cornea / 1000], traits)];
  }
  if (field === 'CCT') {
    return [relation(['ACD', 'aqueous_depth'], (depth, aqueous) => [(depth - aqueous) * 1000], { tolerance: 11 })];
  }
  if (!(field in MERIDIANS)) return [];

  const { other, radius, mean, cylinder } = MERIDIANS[field as keyof typeof MERIDIANS];
  const printedIndices = lookup('keratometric_index');
  const indices = printedIndices.length > 0 ? printedIndices : COMMON_INDICES;
  const [someRadius = 1] = lookup(radius);
  const byRadius = field.startsWith('P')
    ? relation([radius], (r) => [posteriorPowerOfRadius(r)], { tolerance: 0.015 + rounding })
    : relation([radius], (r) => indices.map((index) => powerOfRadius(r, index)), {
        tolerance: ((powerOfRadius(someRadius, USUAL_INDEX) / someRadius) * HALF_STEP + rounding) * 1.1,
        binding: true,
      });
  if (lookup(other).length === 0) {
    // With its partner unread, this shows whether the meridian's own label was read right.
    const side = field.includes('K1') ? -0.5 : 0.5;
    return [
      byRadius,
      relation([mean, cylinder], (average, difference) => [average + side * difference], { tolerance: 0.1 + rounding }),
    ];
  }
  return [
    byRadius,
    // Either meridian may be the steeper: that is for the clinical checks to say.
    relation([other, cylinder], (k, difference) => [k - difference, k + difference], {
      tolerance: 2 * rounding,
      pinsLastDigit: true,
    }),
    // Devices average the powers, or the radii.
    relation([other, mean], (k, average) => [2 * average - k, 1 / (2 / average - 1 / k)], { tolerance: 5 * rounding }),
  ];
}
