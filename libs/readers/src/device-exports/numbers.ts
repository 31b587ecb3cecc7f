import type { EyeSide } from '#biometry';
import { parseDecimal } from '#biomjson';
import type { ExportNode } from '#pages';
import type { Remarks, StatedValues } from '../evidence/stated-values.js';
import { isField, type Quantity } from '../quantities.js';
import { textOf } from './nodes.js';

const UNIT = /(mm|[µμu]m|d|dpt|°|deg)$/i;
const DEVICE_MARK = /\(?[*!]\)?/;
/** No cornea is this thin in µm, or this thick in mm. */
const MAX_CCT_MM = 2;
/** No cornea is this weak in dioptres, or this flat in mm. */
const MAX_RADIUS_MM = 15;

export interface ExportedNumber extends Remarks {
  /** NaN where something else stands in its place. */
  value: number;
}

/** Null where the file says that there is none. */
export function numberIn(node: ExportNode | undefined): ExportedNumber | null {
  const text = node ? textOf(node) : '';
  if (text === '') return null;
  const [mark] = DEVICE_MARK.exec(text) ?? [];
  return {
    value: valueOf(text.replace(DEVICE_MARK, '').trim().replace(UNIT, '')),
    ...(mark && { mark: mark.includes('*') ? 'edited' : 'borderline' }),
    doubts: node?.mayBeCut ? ['maybeCutOff'] : [],
  };
}

/** A spreadsheet may have saved 23.45 as 2.345E+01. */
function valueOf(text: string): number {
  const [, digits = text, exponent = '0'] = /^(.*\d)e([-+]\d\d?)$/i.exec(text) ?? [];
  return Number(`${parseDecimal(digits)}e${exponent}`);
}

export function addNumber(
  values: StatedValues,
  eye: EyeSide,
  field: Quantity,
  number: ExportedNumber | null,
  remarks: Remarks = {},
): void {
  if (!number) return;
  const { value, ...own } = number;
  const all = { ...remarks, ...own, doubts: [...(remarks.doubts ?? []), ...(own.doubts ?? [])] };
  if (Number.isNaN(value)) {
    if (isField(field)) values.addGap(eye, field, 'unread');
  } else if (field === 'CCT' && value < MAX_CCT_MM) values.add(eye, field, value * 1000, all);
  // A device can be set to give radii where it otherwise gives powers.
  else if (/^K\d_magnitude$/.test(field) && value < MAX_RADIUS_MM)
    values.add(eye, field === 'K1_magnitude' ? 'K1_radius' : 'K2_radius', value, all);
  else values.add(eye, field, field === 'cylinder' ? Math.abs(value) : value, all);
}

/** Devices write 0 for the axis of a cornea that they did not measure, so an axis counts only beside a curvature. */
export const hasCurvature = (values: StatedValues, eye: EyeSide): boolean =>
  (['K1_magnitude', 'K2_magnitude', 'K1_radius', 'K2_radius'] as const).some((field) => values.has(eye, field));
