import { EYES, type EyeSide, type PostRefractive } from '#biometry';
import type { DicomDataset } from '#pages';
import type { Remarks, StatedValues } from '../evidence/stated-values.js';
import type { Quantity } from '../quantities.js';
import { WARNINGS } from '../warnings.js';
import { codesIn, saysYes } from './tags.js';

// PS3.3 C.8.25.10 and C.8.25.16: Keratometry Measurements, and Intraocular Lens Calculations.

const EYE_SEQUENCES = {
  right_eye: { keratometry: '00460070', calculations: '00221300' },
  left_eye: { keratometry: '00460071', calculations: '00221310' },
};
const MERIDIANS = { K1: '00460080', K2: '00460074' };
const SURFACE_MERIDIANS = { PK1: '00460113', PK2: '00460112' };
const TAG = {
  radius: '00460075',
  power: '00460076',
  axis: '00460077',
  index: '00221033',
  keratometryType: '00221096',
  surfaces: '00460110',
  surfacePower: '00460114',
  surfaceAxis: '00460115',
  surfaceMethod: '00460116',
  surgery: '00221039',
  surgeryType: '00221040',
  errorBeforeSurgery: '00221103',
};
const INPUTS: [field: Quantity, sequence: string, value: string, vr: 'FL' | 'FD', source: string][] = [
  ['AL', '00221012', '00221019', 'FL', '00221035'],
  ['ACD', '00221128', '00221131', 'FL', '00221133'],
  ['LT', '00221127', '00221130', 'FL', '00221132'],
  ['WTW', '00460047', '00460046', 'FD', '00221036'],
];
const CODE = { equivalentK: '111756', posteriorSurface: '111759', manualEntry: '113857' };
const RADIAL_KERATOTOMY = ['51683002', 'P1-A3102'];
/** LASIK, LASEK, PRK and SMILE. */
const LASER = ['312965008', 'P0-0526F', '414582004', 'P1-A3846', '397516006', 'P1-A3835', '111681'];
const TREATED_FOR: Record<string, PostRefractive> = {
  '57190000': 'Myopic LVC',
  'DA-74120': 'Myopic LVC',
  '38101003': 'Hyperopic LVC',
  'DA-74110': 'Hyperopic LVC',
};

/** There is a calculation for each lens and formula. Should their inputs differ, that shows as a conflict. */
export function readCalculations(dataset: DicomDataset, values: StatedValues): void {
  for (const eye of EYES) {
    for (const item of dataset.items(EYE_SEQUENCES[eye].keratometry)) readKeratometry(item, eye, values);
    for (const item of dataset.items(EYE_SEQUENCES[eye].calculations)) {
      for (const [field, sequence, value, vr, source] of INPUTS) {
        // Until 2018 the corneal size stood in the item itself.
        const holder = item.items(sequence)[0] ?? item;
        const mark = codesIn(holder, source).includes(CODE.manualEntry) ? 'edited' : undefined;
        values.add(eye, field, holder.number(value, vr), { mark });
      }
      values.add(eye, 'keratometric_index', item.number(TAG.index, 'FL'));
      readKeratometry(item, eye, values);
      readBackOfCornea(item, eye, values);
      readSurgery(item, eye, values);
    }
  }
}

function readKeratometry(item: DicomDataset, eye: EyeSide, values: StatedValues): void {
  const remarks: Remarks = {
    doubts: codesIn(item, TAG.keratometryType).includes(CODE.equivalentK) ? ['notPlainK'] : [],
  };
  for (const name of ['K1', 'K2'] as const) {
    const [meridian] = item.items(MERIDIANS[name]);
    const [power, radius] = [meridian?.number(TAG.power, 'FD'), meridian?.number(TAG.radius, 'FD')];
    values.add(eye, `${name}_magnitude`, power, remarks);
    values.add(eye, `${name}_radius`, radius, remarks);
    if (power || radius) values.add(eye, `${name}_axis`, meridian?.number(TAG.axis, 'FD'), remarks);
  }
}

function readBackOfCornea(item: DicomDataset, eye: EyeSide, values: StatedValues): void {
  const backs = item
    .items(TAG.surfaces)
    .filter((surface) => codesIn(surface, TAG.surfaceMethod).includes(CODE.posteriorSurface));
  for (const name of ['PK1', 'PK2'] as const) {
    for (const meridian of backs.flatMap((surface) => surface.items(SURFACE_MERIDIANS[name]))) {
      const [power, radius] = [
        Math.abs(meridian.number(TAG.surfacePower, 'FD') ?? 0),
        meridian.number(TAG.radius, 'FD'),
      ];
      values.add(eye, `${name}_magnitude`, power);
      // The file states its own indices, which need not be those that a radius is checked with.
      if (!power) values.add(eye, `${name}_radius`, radius);
      if (power || radius) values.add(eye, `${name}_axis`, meridian.number(TAG.surfaceAxis, 'FD'));
    }
  }
}

function readSurgery(item: DicomDataset, eye: EyeSide, values: StatedValues): void {
  if (item.text(TAG.surgery)?.toUpperCase() === 'NO') values.addStatus(eye, 'post_refractive', 'None');
  if (!saysYes(item, TAG.surgery)) return;
  const types = codesIn(item, TAG.surgeryType);
  const areAll = (codes: string[]): boolean => types.length > 0 && types.every((type) => codes.includes(type));
  const byLaser = areAll(LASER) ? TREATED_FOR[codesIn(item, TAG.errorBeforeSurgery)[0] ?? ''] : undefined;
  const surgery = areAll(RADIAL_KERATOTOMY) ? 'Radial Keratotomy' : byLaser;
  if (surgery) values.addStatus(eye, 'post_refractive', surgery);
  else values.warn(WARNINGS.refractiveSurgery(eye));
}
