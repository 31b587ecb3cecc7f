import type { EyeSide, LensStatus } from '#biometry';
import type { DicomDataset } from '#pages';
import type { StatedValues } from '../evidence/stated-values.js';
import type { Quantity } from '../quantities.js';
import { WARNINGS } from '../warnings.js';
import { saysYes } from './tags.js';

// The IOLMaster's private group. Each element is named by its last two hex digits, since its block can vary.

const GROUP = '771B';
const CREATOR = '99CZM';
const EYE_NAMES: Record<string, EyeSide> = { R: 'right_eye', OD: 'right_eye', L: 'left_eye', OS: 'left_eye' };
const ELEMENT = {
  eye: '08',
  axialLengths: '30',
  keratometry: '32',
  chamberDepths: '34',
  diameters: '35',
  diameterReadings: '3B',
  diameter: '1D',
  formulas: '01',
  inputs: '02',
  eyeStatus: '25',
  calculationDiameter: '5A',
};
const FORMULA_PARENTS = ['36', '37'];
const MEASUREMENTS: [sequence: string, elements: Record<string, Quantity>][] = [
  [ELEMENT.axialLengths, { '43': 'AL' }],
  [ELEMENT.keratometry, { '4A': 'K1_magnitude', '4D': 'K2_magnitude', '16': 'keratometric_index' }],
  [ELEMENT.chamberDepths, { '0E': 'ACD' }],
];
const AXES = { '4B': 'K1', '4E': 'K2' } as const;
/** The axes among a calculation's inputs are left out: a device was seen to give the steep one for both. */
const CALCULATION_INPUTS: [element: string, field: Quantity, changedByHand?: string][] = [
  ['0B', 'AL', '45'],
  ['11', 'K1_magnitude', '46'],
  ['12', 'K2_magnitude', '46'],
  ['26', 'ACD', '48'],
  ['5C', 'LT'],
];
/** A calculation's K is from unrounded radii, and may be a hundredth off the measurement's. */
const ROUNDING = 0.015;
const WITH_SILICONE_OIL = [2, 9, 10];
const EYE_STATUSES: [LensStatus, number[]][] = [
  ['Phakic', [0]],
  ['Aphakic', [1, 9]],
  ['Pseudophakic', [3, 6, 7, 8, 10, 12, 13]],
  ['Phakic IOL', [11]],
];
/** The file holds the diameter unrounded, and the device prints one decimal. */
const AS_PRINTED = { decimals: 1 };

export function readZeissGroup(dataset: DicomDataset, values: StatedValues): void {
  const block = blockOf(dataset);
  if (!block) return;
  const tag = (element: string): string => GROUP + block + element;
  const number = (item: DicomDataset | undefined, element: string): number | null =>
    item?.number(tag(element), 'FD') ?? null;
  const byEye = (items: DicomDataset[]): [EyeSide, DicomDataset][] =>
    items.flatMap((item): [EyeSide, DicomDataset][] => {
      const eye = EYE_NAMES[item.text(tag(ELEMENT.eye))?.toUpperCase() ?? ''];
      return eye ? [[eye, item]] : [];
    });

  for (const [sequence, elements] of MEASUREMENTS) {
    for (const [eye, item] of byEye(dataset.items(tag(sequence)))) {
      for (const [element, field] of Object.entries(elements)) values.add(eye, field, number(item, element));
    }
  }
  for (const [eye, item] of byEye(dataset.items(tag(ELEMENT.keratometry)))) {
    for (const [element, meridian] of Object.entries(AXES)) {
      if (values.has(eye, `${meridian}_magnitude`)) values.add(eye, `${meridian}_axis`, number(item, element));
    }
  }

  const parents = [dataset, ...FORMULA_PARENTS.flatMap((element) => dataset.items(tag(element)))];
  for (const [eye, formula] of byEye(parents.flatMap((parent) => parent.items(tag(ELEMENT.formulas))))) {
    for (const inputs of formula.items(tag(ELEMENT.inputs))) {
      for (const [element, field, flag] of CALCULATION_INPUTS)
        addInput(eye, field, number(inputs, element) ?? 0, !!flag && saysYes(inputs, tag(flag)), values);
      if (!values.has(eye, 'WTW')) values.add(eye, 'WTW', number(inputs, ELEMENT.calculationDiameter), AS_PRINTED);
      const status = Number(inputs.text(tag(ELEMENT.eyeStatus)) ?? NaN);
      values.addStatus(eye, 'lens_status', EYE_STATUSES.find(([, codes]) => codes.includes(status))?.[0]);
      if (WITH_SILICONE_OIL.includes(status)) values.warn(WARNINGS.siliconeOil(eye));
    }
  }
  for (const [eye, item] of byEye(dataset.items(tag(ELEMENT.diameters)))) {
    const diameters = item.items(tag(ELEMENT.diameterReadings)).map((reading) => number(reading, ELEMENT.diameter));
    if (!values.has(eye, 'WTW')) values.add(eye, 'WTW', diameters.findLast(Boolean), AS_PRINTED);
  }
}

/** Where the operator typed over a measurement, the file keeps both, and the lens tables used what was typed. */
function addInput(eye: EyeSide, field: Quantity, input: number, isEdited: boolean, values: StatedValues): void {
  const measured = values.observations.find((other) => other.eye === eye && other.field === field);
  const isSame = measured && Math.abs(measured.value - input) < (field.startsWith('K') ? ROUNDING : ROUNDING / 2);
  if (isSame && isEdited) measured.mark = 'edited';
  if (!isSame) values.add(eye, field, input, { mark: isEdited ? 'edited' : undefined });
}

function blockOf(dataset: DicomDataset): string | null {
  for (let block = 0x10; block <= 0xff; block++) {
    const hex = block.toString(16).toUpperCase();
    if (dataset.text(`${GROUP}00${hex}`) === CREATOR) return hex;
  }
  return null;
}
