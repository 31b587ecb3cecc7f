import { EYES, type EyeSide, type LensStatus } from '#biometry';
import type { DicomDataset } from '#pages';
import type { StatedValues } from '../evidence/stated-values.js';
import type { Quantity } from '../quantities.js';
import type { DoubtName } from '../verdict/doubts.js';
import { WARNINGS } from '../warnings.js';
import { codesIn, itemsAt, saysYes } from './tags.js';

// PS3.3 C.8.25.14, Ophthalmic Axial Measurements. Every length has the same tag, and only its place tells what it measures.

const EYE_SEQUENCES = { right_eye: '00221007', left_eye: '00221008' };
const TAG = {
  deviceType: '00221009',
  ultrasoundMethod: '00221044',
  depthDefinition: '00221125',
  lensStatus: '00221024',
  vitreousStatus: '00221025',
  length: '00221019',
  modified: '00221140',
  opticalSelected: '00221255',
  selectedTotal: '00221260',
  ultrasoundSelected: '00221230',
  selectedSegments: '00221257',
  readings: '00221050',
  totalReadings: '00221210',
  segmentReadings: '00221211',
  summedReadings: '00221212',
  segmentName: '00221101',
};
/** SNOMED CT, its older SRT form, and DICOM's own codes. */
const SEGMENTS = {
  cornea: ['28726007', 'T-AA200'],
  chamber: ['31636006', 'T-AA050'],
  lens: ['111778'],
  secondLens: ['111779'],
  vitreous: ['26386000', 'T-AA079'],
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
const CODE = { fromFrontOfCornea: '111776', fromBackOfCornea: '111777', contact: '111750' };
const SILICONE_OIL = ['247095003', 'F-035FD'];
/** How closely the segments add up to the whole. The cornea, which is in question, is ten times as thick. */
const SUM_TOLERANCE_MM = 0.05;

interface Length {
  mm: number;
  /** The file selects none of its several readings, so this is our mean and not the device's. */
  isOurMean: boolean;
  isEdited: boolean;
}
type Lengths = Partial<Record<keyof typeof SEGMENTS | 'total', Length>>;

export function readAxialMeasurements(dataset: DicomDataset, values: StatedValues): void {
  const byUltrasound: EyeSide[] = [];
  for (const eye of EYES) {
    for (const item of dataset.items(EYE_SEQUENCES[eye])) {
      readEye(item, eye, codesIn(dataset, TAG.depthDefinition), values);
      const isUltrasound =
        dataset.text(TAG.deviceType) === 'ULTRASOUND' || item.items(TAG.ultrasoundSelected).length > 0;
      if (isUltrasound) byUltrasound.push(eye);
    }
  }
  if (byUltrasound.length > 0)
    values.warn(WARNINGS.ultrasound(byUltrasound, codesIn(dataset, TAG.ultrasoundMethod).includes(CODE.contact)));
}

function readEye(item: DicomDataset, eye: EyeSide, depthDefinition: string[], values: StatedValues): void {
  const lengths = lengthsIn(item);
  const status = LENS_STATUSES[codesIn(item, TAG.lensStatus)[0] ?? ''];
  const add = (field: Quantity, length: Length | undefined, ...doubts: DoubtName[]): void => {
    if (!length) return;
    values.add(eye, field, field === 'CCT' ? length.mm * 1000 : length.mm, {
      doubts: length.isOurMean ? [...doubts, 'fromSingleReadings'] : doubts,
      estimated: length.isOurMean,
      mark: length.isEdited ? 'edited' : undefined,
    });
  };
  add('AL', lengths.total);
  add('CCT', lengths.cornea);

  const [depthField, ...depthDoubts] = meaningOfDepth(depthDefinition, lengths);
  const hasImplant = status === 'Phakic IOL';
  add(depthField, lengths.chamber, ...depthDoubts, ...(hasImplant ? (['depthToImplant'] as const) : []));
  // A phakic implant lies before the natural lens.
  if (hasImplant && lengths.secondLens) add('LT', lengths.secondLens);
  else add('LT', lengths.lens, ...(hasImplant || lengths.secondLens ? (['whichLens'] as const) : []));

  values.addStatus(eye, 'lens_status', status);
  if (codesIn(item, TAG.vitreousStatus).some((code) => SILICONE_OIL.includes(code)))
    values.warn(WARNINGS.siliconeOil(eye));
}

/** Where the file does not say from which side of the cornea the chamber is measured, the segments' sum may. */
function meaningOfDepth(definition: string[], lengths: Lengths): [Quantity, ...DoubtName[]] {
  if (definition.includes(CODE.fromBackOfCornea)) return ['aqueous_depth'];
  if (definition.includes(CODE.fromFrontOfCornea)) return ['ACD'];
  const { total, cornea, chamber, lens, secondLens, vitreous } = lengths;
  const rest =
    (total?.mm ?? NaN) - (chamber?.mm ?? NaN) - (lens?.mm ?? 0) - (secondLens?.mm ?? 0) - (vitreous?.mm ?? NaN);
  if (Math.abs(rest) < SUM_TOLERANCE_MM) return ['ACD'];
  if (Math.abs(rest - (cornea?.mm ?? NaN)) < SUM_TOLERANCE_MM) return ['aqueous_depth'];
  return ['ACD', 'depthUndefined'];
}

/** Single readings count where none is selected. */
function lengthsIn(item: DicomDataset): Lengths {
  const selected = [...item.items(TAG.opticalSelected), ...item.items(TAG.ultrasoundSelected)];
  const summed = itemsAt(item, TAG.readings, TAG.summedReadings);
  const totals = [...itemsAt(item, TAG.opticalSelected, TAG.selectedTotal), ...item.items(TAG.ultrasoundSelected)];
  const lengths: Lengths = { total: lengthOf(totals, [...itemsAt(item, TAG.readings, TAG.totalReadings), ...summed]) };
  const chosen = selected.flatMap((choice) => choice.items(TAG.selectedSegments));
  const singles = [...item.items(TAG.readings), ...summed].flatMap((reading) => reading.items(TAG.segmentReadings));
  for (const name of Object.keys(SEGMENTS) as (keyof typeof SEGMENTS)[]) {
    const isIt = (segment: DicomDataset): boolean =>
      codesIn(segment, TAG.segmentName).some((code) => SEGMENTS[name].includes(code));
    lengths[name] = lengthOf(chosen.filter(isIt), singles.filter(isIt));
  }
  return lengths;
}

function lengthOf(chosen: DicomDataset[], singles: DicomDataset[]): Length | undefined {
  const sizesOf = (items: DicomDataset[]): number[] =>
    items.map((item) => item.number(TAG.length, 'FL') ?? 0).filter((mm) => mm > 0);
  const sizes = sizesOf(chosen).length > 0 ? sizesOf(chosen) : sizesOf(singles);
  if (sizes.length === 0) return undefined;
  const mm = sizes.reduce((sum, size) => sum + size) / sizes.length;
  return {
    mm,
    isOurMean: new Set(sizes).size > 1,
    isEdited: [...chosen, ...singles].some((item) => saysYes(item, TAG.modified)),
  };
}
