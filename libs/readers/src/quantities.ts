import { FIELDS, type NumberField } from '#biometry';

/** Printed numbers that are not returned, but that a field is checked against or worked out from. */
type Witness =
  | 'aqueous_depth'
  | 'K1_radius'
  | 'K2_radius'
  | 'mean_K'
  | 'cylinder'
  | 'cylinder_axis'
  | 'PK1_radius'
  | 'PK2_radius'
  | 'mean_PK'
  | 'posterior_cylinder'
  | 'total_K';

export type Quantity = NumberField | Witness;

export const OTHER_AXIS = {
  K1_axis: 'K2_axis',
  K2_axis: 'K1_axis',
  PK1_axis: 'PK2_axis',
  PK2_axis: 'PK1_axis',
} as const;

export const isField = (quantity: Quantity): quantity is NumberField => quantity in FIELDS;
export const isAxis = (quantity: Quantity): quantity is keyof typeof OTHER_AXIS => quantity in OTHER_AXIS;

/** Two axes are the same when they are 180° apart. */
export function isSame(quantity: Quantity, a: number, b: number): boolean {
  return isAxis(quantity) ? a % 180 === b % 180 : Math.abs(a - b) < 1e-6;
}

/** Of the back of the cornea, be it a field or a witness. */
export const isPosterior = (quantity: Quantity): boolean => /PK|posterior/.test(quantity);
