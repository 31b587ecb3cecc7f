import { BiomError, type DeviceExportFormat } from '#biometry';
import type { DeviceExport, ExportNode } from '#pages';
import { holdsBiometry, type Printed, type SourceRecord } from '../evidence/record.js';
import { StatedValues } from '../evidence/stated-values.js';
import { datesIn, parseDate } from '../identity/dates.js';
import { distinct } from '../lists.js';
import { doubted } from '../values/reading.js';
import type { DoubtName } from '../verdict/doubts.js';
import { fold } from '../vocabulary/lookup.js';
import { WARNINGS } from '../warnings.js';
import type { ExportContents, Person } from './contents.js';
import { readIolMaster500 } from './iolmaster-500.js';
import { readIolMaster700 } from './iolmaster-700.js';
import { chooseLatest, type ReadEye } from './latest.js';
import { readLenstar } from './lenstar.js';
import { readPentacam } from './pentacam.js';

const READERS: Record<DeviceExportFormat, (nodes: ExportNode[]) => ExportContents> = {
  'lenstar-xml': readLenstar,
  'iolmaster-700-xml': readIolMaster700,
  'pentacam-ini': readPentacam,
  'iolmaster-500-text': readIolMaster500,
};

export function readExport({ format, nodes }: DeviceExport): SourceRecord {
  const { biometer, people, measurements, isUnseen } = READERS[format](nodes);
  const person = onlyPersonIn(people);
  const birthDate = withDashes(person?.birthDate ?? '');
  const dates = distinct([birthDate, ...measurements.map(({ when }) => withDashes(when))].flatMap(datesIn));

  const eyes: ReadEye[] = [];
  let hasUnplacedValues = false;
  for (const measurement of measurements) {
    const { eye } = measurement;
    const [values, when] = [new StatedValues('device_export'), withDashes(measurement.when)];
    measurement.read(values, eye ?? 'right_eye');
    if (!holdsBiometry(values)) continue;
    if (eye) eyes.push({ eye, when, values, days: parseDate(when, dates, [], () => undefined) });
    else hasUnplacedValues = true;
  }
  const { chosen, hasOthers, isGuess } = chooseLatest(eyes);
  const ofExam: DoubtName[] = isGuess ? ['maybeNotLatest'] : [];
  const ofLabels: DoubtName[] = isUnseen ? ['unseenFormat'] : [];

  const all = new StatedValues('device_export');
  for (const { values } of chosen) {
    all.observations.push(...values.observations.map((observation) => doubted(observation, ...ofExam)));
    all.statuses.push(...values.statuses.map((status) => doubted(status, ...ofLabels, ...ofExam)));
    all.gaps.push(...values.gaps);
    all.warnings.push(...values.warnings);
  }
  if (hasOthers) all.warn(WARNINGS.severalExamsInExport());
  const label = (text: string | undefined): Printed | undefined =>
    text ? doubted(all.printed(text), ...ofLabels) : undefined;
  return {
    ...all.toRecord(format),
    biometer,
    person: { name: label(person?.name), id: label(person?.id), birthDate: label(birthDate) },
    gender: person?.gender,
    examDate: label(chosen[0]?.when),
    dates,
    hasUnplacedValues,
  };
}

/** One device wrote them all, so any difference is another patient. Nothing shows that two without a name are one. */
function onlyPersonIn(people: Person[]): Person | undefined {
  const identities = distinct(people.map(({ name, id, birthDate }) => fold([name, id, birthDate].join('\n')).trim()));
  if (identities.length > 1 || (people.length > 1 && identities[0] === '')) {
    throw new BiomError('MULTIPLE_PATIENTS', 'This export holds more than one patient. Export one patient at a time.');
  }
  return people[0];
}

/** 19500304 is a date only here, where its field says so. */
const withDashes = (date: string): string => date.replace(/^((?:19|20)\d\d)([01]\d)([0-3]\d)\b/, '$1-$2-$3');
