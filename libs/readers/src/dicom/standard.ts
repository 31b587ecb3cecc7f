import type { EyeSide, LensStatus } from '#biometry';
import type { DicomDataset } from '#pages';
import type { Quantity } from '../quantities.js';
import { itemsAt, type TagValues } from './tag-values.js';

// PS3.3 C.8.25: Ophthalmic Axial Measurements, Keratometry Measurements and Intraocular Lens Calculations.

const EYE_SEQUENCES = {
  right_eye: { axial: '00221007', keratometry: '00460070', calculations: '00221300' },
  left_eye: { axial: '00221008', keratometry: '00460071', calculations: '00221310' },
};
const TAG = {
  codeValue: '00080100',
  length: '00221019',
  opticalSelected: '00221255',
  selectedTotal: '00221260',
  ultrasoundSelected: '00221230',
  selectedSegments: '00221257',
  readings: '00221050',
  totalReadings: '00221210',
  segmentReadings: '00221211',
  summedReadings: '00221212',
  segmentName: '00221101',
  depthDefinition: '00221125',
  lensStatus: '00221024',
  flat: '00460080',
  steep: '00460074',
  radius: '00460075',
  power: '00460076',
  axis: '00460077',
  calculationLength: '00221012',
  depthSequence: '00221128',
  depth: '00221131',
  lensSequence: '00221127',
  lensThickness: '00221130',
  cornealSizeSequence: '00460047',
  cornealSize: '00460046',
  index: '00221033',
};
/** SNOMED CT, its older SRT form, and DICOM's own codes. */
const SEGMENTS: Record<string, Quantity> = {
  '28726007': 'CCT',
  'T-AA200': 'CCT',
  '31636006': 'ACD',
  'T-AA050': 'ACD',
  '111778': 'LT',
};
const LENS_STATUSES: Record<string, LensStatus> = {
  '309649001': 'Phakic',
  'R-2073F': 'Phakic',
  '95217000': 'Pseudophakic',
  'DA-73460': 'Pseudophakic',
  '370951003': 'Pseudophakic',
  '24010005': 'Aphakic',
  'DA-73410': 'Aphakic',
  '397559001': 'Phakic IOL',
};
const DEPTH_FROM_BACK_OF_CORNEA = '111777';

const codeIn = (dataset: DicomDataset, tag: string): string => dataset.items(tag)[0]?.text(TAG.codeValue) ?? '';

export function readStandardObjects(dataset: DicomDataset, eye: EyeSide, values: TagValues): void {
  const { axial, keratometry, calculations } = EYE_SEQUENCES[eye];
  const depthField = codeIn(dataset, TAG.depthDefinition) === DEPTH_FROM_BACK_OF_CORNEA ? 'aqueous_depth' : 'ACD';
  for (const item of dataset.items(axial)) readAxial(item, eye, values, depthField);
  for (const item of dataset.items(keratometry)) readKeratometry(item, eye, values);
  for (const item of dataset.items(calculations)) readCalculation(item, eye, values);
}

/** Every length has the same tag, and only its place tells what it measures. Single readings count where none is selected. */
function readAxial(item: DicomDataset, eye: EyeSide, values: TagValues, depthField: Quantity): void {
  const selected = [...item.items(TAG.opticalSelected), ...item.items(TAG.ultrasoundSelected)];
  const totals = [...itemsAt(item, TAG.opticalSelected, TAG.selectedTotal), ...item.items(TAG.ultrasoundSelected)];
  const summed = itemsAt(item, TAG.readings, TAG.summedReadings);
  const add = (field: Quantity, chosen: DicomDataset[], readings: DicomDataset[]): void => {
    const lengthsIn = (items: DicomDataset[]): number[] =>
      items.flatMap((length) => length.number(TAG.length, 'FL') ?? []).map((mm) => (field === 'CCT' ? mm * 1000 : mm));
    const [lengths, singles] = [lengthsIn(chosen), lengthsIn(readings)];
    if (lengths.length > 0) for (const length of lengths) values.add(eye, field, length);
    else values.addMeanOf(eye, field, singles);
  };

  add('AL', totals, [...itemsAt(item, TAG.readings, TAG.totalReadings), ...summed]);
  const chosenSegments = selected.flatMap((choice) => choice.items(TAG.selectedSegments));
  const segments = [
    ...itemsAt(item, TAG.readings, TAG.segmentReadings),
    ...summed.flatMap((sum) => sum.items(TAG.segmentReadings)),
  ];
  for (const field of ['CCT', 'ACD', 'LT'] as const) {
    const isIt = (segment: DicomDataset): boolean => SEGMENTS[codeIn(segment, TAG.segmentName)] === field;
    add(field === 'ACD' ? depthField : field, chosenSegments.filter(isIt), segments.filter(isIt));
  }
  values.lensStatus[eye] ??= LENS_STATUSES[codeIn(item, TAG.lensStatus)];
}

function readKeratometry(item: DicomDataset, eye: EyeSide, values: TagValues): void {
  for (const [name, tag] of [
    ['K1', TAG.flat],
    ['K2', TAG.steep],
  ] as const) {
    const [meridian] = item.items(tag);
    values.add(eye, `${name}_magnitude`, meridian?.number(TAG.power, 'FD'));
    values.add(eye, `${name}_radius`, meridian?.number(TAG.radius, 'FD'));
    if (values.has(eye, `${name}_magnitude`) || values.has(eye, `${name}_radius`)) {
      values.add(eye, `${name}_axis`, meridian?.number(TAG.axis, 'FD'));
    }
  }
}

/** There is an item for each lens and formula. Should their inputs differ, that shows as a conflict. */
function readCalculation(item: DicomDataset, eye: EyeSide, values: TagValues): void {
  values.add(eye, 'AL', item.items(TAG.calculationLength)[0]?.number(TAG.length, 'FL'));
  values.add(eye, 'ACD', item.items(TAG.depthSequence)[0]?.number(TAG.depth, 'FL'));
  values.add(eye, 'LT', item.items(TAG.lensSequence)[0]?.number(TAG.lensThickness, 'FL'));
  // Until 2018 the corneal size stood in the item itself.
  values.add(eye, 'WTW', (item.items(TAG.cornealSizeSequence)[0] ?? item).number(TAG.cornealSize, 'FD'));
  values.add(eye, 'keratometric_index', item.number(TAG.index, 'FL'));
  readKeratometry(item, eye, values);
}
