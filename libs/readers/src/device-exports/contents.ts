import type { EyeSide, Gender } from '#biometry';
import type { ExportNode } from '#pages';
import type { Biometer } from '../devices/names.js';
import type { StatedValues } from '../evidence/stated-values.js';
import { LENS_STATUS } from '../values/statuses.js';
import { fold, termAt } from '../vocabulary/lookup.js';
import { WARNINGS } from '../warnings.js';
import { branchesOf, childrenCalled, keyOf, textIn } from './nodes.js';

/** All that is taken from an export. Whatever else it holds, such as a log-in, goes no further. */
export interface ExportContents {
  biometer: Biometer;
  /** One for each time that the file names a patient. */
  people: Person[];
  measurements: Measurement[];
  /** Its patient and dates stand in a form that no real file has shown. */
  isUnseen: boolean;
}

export interface Person {
  name: string;
  id: string;
  birthDate: string;
  gender?: Gender;
}

/** One eye, measured once. */
export interface Measurement {
  /** Null where the file does not tell. */
  eye: EyeSide | null;
  /** The date as written, perhaps with the time of day. */
  when: string;
  read(values: StatedValues, eye: EyeSide): void;
}

const EYE_NAMES: [EyeSide, RegExp][] = [
  ['right_eye', /^(od|r|right(eye)?|rechts)$/],
  ['left_eye', /^(os|l|left(eye)?|links)$/],
];
const GENDERS: [Gender, RegExp][] = [
  ['Female', /^(f|w|female|weiblich|femini[nl][oe]?|femenino|femminile)$/],
  ['Male', /^(m|male|mannlich|masculino?|maschile)$/],
];
const BIRTH_DATE = 'birthday|birthdate|dateofbirth|dob|patientbirthdate';

const named = <Value>(names: [Value, RegExp][], text: string): Value | undefined =>
  names.find(([, name]) => name.test(keyOf(text)))?.[0];

export const eyeCalled = (text: string): EyeSide | null => named(EYE_NAMES, text) ?? null;

export function personIn(node: ExportNode): Person {
  const family = textIn(node, 'lastname|surname|familyname|patientlastname');
  // Beside a surname, "Name" is the given name. Alone, it is the whole.
  const given = textIn(node, 'firstname|givenname|patientfirstname|patientname|name');
  return {
    name: [family, given].filter(Boolean).join(', '),
    id: textIn(node, 'patientid|idnumber|id'),
    birthDate: textIn(node, BIRTH_DATE),
    gender: named(GENDERS, textIn(node, 'sex|gender')),
  };
}

/** A surgeon has a name and an id too, so only a patient's element counts, or else one with a birth date. */
export function peopleInXml(nodes: ExportNode[]): Person[] {
  const branches = [...branchesOf(nodes)].map(([node]) => node);
  const patients = branches.filter(({ name }) => /^patient(data|info|information)?$/.test(keyOf(name)));
  const isPatients = (node: ExportNode): boolean => childrenCalled(node, `patientid|${BIRTH_DATE}`).length > 0;
  return (patients.length > 0 ? patients : branches.filter(isPatients)).map(personIn);
}

/** From the nearest element that has a date. */
export function whenInXml(branch: ExportNode[]): string {
  const moments = branch.map((node) => [
    textIn(node, 'examdate|examinationdate|measurementdate|acquisitiondate|date|datetime'),
    textIn(node, 'examtime|examinationtime|measurementtime|acquisitiontime|time'),
  ]);
  return moments.map((parts) => parts.join(' ').trim()).find(Boolean) ?? '';
}

/** "Pseudophakic acrylic", "Silicone filled eye, aphakic". */
export function readEyeStatus(text: string, values: StatedValues, eye: EyeSide): void {
  const plain = fold(text);
  const statuses = [...plain.matchAll(/\p{L}+/gu)].flatMap(({ index }) => {
    const term = termAt(text, plain, index, false)?.term;
    return (term && LENS_STATUS[term]) ?? [];
  });
  values.addStatus(eye, 'lens_status', statuses[0]);
  // An implant may be of silicone too.
  if (/sili[ck]on.{0,3}(oil|ol|filled|gefullt)/.test(plain)) values.warn(WARNINGS.siliconeOil(eye));
}
