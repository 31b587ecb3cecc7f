import { EYES, NUMBER_FIELD_NAMES, type EyeSide, type FieldPath } from '#biometry';
import { checkByLensTables, type EyeDossiers } from '../lens-tables/check.js';
import type { Quantity } from '../quantities.js';
import { dossierOf, type Dossier } from '../verdict/decide.js';
import { deriveMissing } from './derive.js';
import type { Gap, Observation, SourceRecord } from './record.js';
import { weighEye } from './weigh.js';

type Numbers = Partial<Record<FieldPath, Dossier>>;

/** Two eyes often share one number, and hardly ever all of a measurement. */
const MEASURED_TOGETHER: Quantity[][] = [
  ['K1_magnitude', 'K2_magnitude', 'K1_axis', 'K2_axis'],
  ['AL', 'ACD', 'LT'],
];

export function byEye<Value>(make: (eye: EyeSide) => Value): Record<EyeSide, Value> {
  return { right_eye: make('right_eye'), left_eye: make('left_eye') };
}

/** A dossier for each number of one examination, read or not. */
export function numbersOf(observations: Observation[], exam: SourceRecord[]): Numbers {
  const eyes = byEye((side): EyeDossiers => {
    const ofEye = observations.filter(({ eye }) => eye === side);
    const dossiers = weighEye(ofEye);
    deriveMissing(dossiers, ofEye);
    return dossiers;
  });
  doubtCopies(eyes);
  checkByLensTables(
    eyes,
    exam.flatMap(({ calculations }) => calculations),
  );
  const numbers: Numbers = {};
  for (const eye of EYES) {
    if (!eyes[eye].has('K1_magnitude') && !eyes[eye].has('K2_magnitude')) eyes[eye].delete('keratometric_index');
    for (const field of NUMBER_FIELD_NAMES) {
      const gaps = exam.flatMap((record) => record.gaps.filter((gap) => gap.eye === eye && gap.field === field));
      const dossier = eyes[eye].get(field) ?? unreadIn(gaps);
      if (dossier) numbers[`${eye}.${field}`] = dossier;
    }
  }
  return numbers;
}

/** A value that one page lacks and another leaves blank was not measured. */
function unreadIn(gaps: Gap[]): Dossier | undefined {
  const gap =
    gaps.find(({ why }) => why === 'unread') ?? (gaps.some(({ why }) => why === 'blank') ? undefined : gaps[0]);
  return (
    gap &&
    dossierOf<number>(null, { doubts: [gap.why === 'unread' ? 'unread' : 'missing'], page: gap.page, box: gap.box })
  );
}

/** Somebody who retypes a report may copy an eye. A device's own text says what it measured. */
function doubtCopies(eyes: Record<EyeSide, EyeDossiers>): void {
  for (const fields of MEASURED_TOGETHER) {
    const pairs = fields.map((field) => EYES.flatMap((eye) => eyes[eye].get(field) ?? []));
    const isCopy = pairs.every(([right, left]) => right && !right.exact && right.value === left?.value);
    for (const dossier of isCopy ? pairs.flat() : []) dossier.doubts.push('sameInBothEyes');
  }
}
