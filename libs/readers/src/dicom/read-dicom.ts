import { MANUFACTURERS, type Gender } from '#biometry';
import type { DicomDataset } from '#pages';
import { biometerNamedIn, type Biometer } from '../devices/names.js';
import type { Printed, SourceRecord } from '../evidence/record.js';
import { StatedValues } from '../evidence/stated-values.js';
import { readAxialMeasurements } from './axial.js';
import { readCalculations } from './calculations.js';
import { readZeissGroup } from './zeiss.js';

const TAG = {
  name: '00100010',
  id: '00100020',
  birthDate: '00100030',
  sex: '00100040',
  maker: '00080070',
  model: '00081090',
  documentType: '00420012',
  sopClass: '00080016',
};
/** Acquisition, content and study date: the nearest to the measurement first. */
const DATE_TAGS = ['00080022', '0008002A', '00080023', '00080020'];
const ENCAPSULATED_PDF = '1.2.840.10008.5.1.4.1.1.104.1';
const GENDERS: Record<string, Gender> = { M: 'Male', F: 'Female' };

export function hasEmbeddedPdf(dataset: DicomDataset): boolean {
  return dataset.text(TAG.sopClass) === ENCAPSULATED_PDF || dataset.text(TAG.documentType) === 'application/pdf';
}

export function readDicom(dataset: DicomDataset): SourceRecord {
  const values = new StatedValues('dicom_tag');
  readAxialMeasurements(dataset, values);
  readCalculations(dataset, values);
  const isStandard = values.observations.length > 0;
  if (!isStandard) readZeissGroup(dataset, values);
  const printed = (text: string | null | undefined): Printed | undefined => (text ? values.printed(text) : undefined);
  const date = (tag: string): Printed | undefined => {
    const [, year, month, day] = /^(\d{4})\.?(\d\d)\.?(\d\d)/.exec(dataset.text(tag) ?? '') ?? [];
    return printed(year && `${year}-${month}-${day}`);
  };
  return {
    ...values.toRecord(isStandard ? 'dicom' : 'dicom-zeiss'),
    biometer: biometerOf(dataset),
    person: {
      name: printed(nameIn(dataset.text(TAG.name) ?? '')),
      id: printed(dataset.text(TAG.id)),
      birthDate: date(TAG.birthDate),
    },
    gender: GENDERS[dataset.text(TAG.sex) ?? ''],
    examDate: DATE_TAGS.map(date).find(Boolean),
  };
}

/** "Family^Given^Middle^Prefix^Suffix", perhaps again in other scripts after "=". */
function nameIn(personName: string): string {
  const [spelling = ''] = personName.split('=').filter((group) => /\p{L}/u.test(group));
  return spelling.split('^').slice(0, 3).filter(Boolean).join(', ');
}

function biometerOf(dataset: DicomDataset): Biometer {
  const maker = dataset.text(TAG.maker) ?? '';
  const named = biometerNamedIn(`${maker} ${dataset.text(TAG.model) ?? ''}`);
  if (named.manufacturer !== 'Other') return named;
  const letters = maker.replace(/\W/g, '').toLowerCase();
  return { ...named, manufacturer: MANUFACTURERS.find((name) => letters.includes(name.toLowerCase())) ?? 'Other' };
}
