import type { EyeSide, NumberField } from '#biometry';
import type { ExportNode } from '#pages';
import { biometerCalled } from '../devices/names.js';
import type { Remarks, StatedValues } from '../evidence/stated-values.js';
import { distinct, unanimous } from '../lists.js';
import type { Quantity } from '../quantities.js';
import { eyeCalled, personIn, readEyeStatus, type ExportContents } from './contents.js';
import { childrenCalled, keyOf, textIn } from './nodes.js';
import { addNumber, hasCurvature, numberIn } from './numbers.js';

/** The many other keys with a K in their name are of zones, or of the whole cornea. */
const KEYS = {
  AL: 'axiallengthaxl',
  ACD: 'acdexternal',
  aqueous_depth: 'acdintmm',
  CCT: 'centralcornealthickness',
  WTW: 'corneadiahorizontal',
  K1_magnitude: 'simkflatd',
  K2_magnitude: 'simksteepd',
  K1_radius: 'simkflatmm',
  K2_radius: 'simksteepmm',
  K1_axis: 'simkflatax',
  K2_axis: 'simksteepax',
} satisfies Partial<Record<Quantity, string>>;
/** The device writes these keys even when they are empty, so a file without one has lost it. */
const ALWAYS_WRITTEN = ['CCT', 'K1_magnitude', 'K2_magnitude', 'K1_axis', 'K2_axis'] satisfies NumberField[];
const SECTION = /^(?<kind>test|examination)data(?<side>o[ds])?(?<number>\d*)$/;

interface Scan {
  number: string;
  eye: EyeSide | null;
  /** Those of its `[Test Data OD 0]` and its `[Examination Data 0]` together. */
  keys: ExportNode;
  isJoined: boolean;
}

export function readPentacam(sections: ExportNode[]): ExportContents {
  return {
    biometer: biometerCalled('PentacamAXL'),
    people: sections.filter(({ name }) => keyOf(name) === 'patientdata').map(personIn),
    measurements: scansIn(sections).map(({ eye, keys }) => ({
      eye,
      when: `${textIn(keys, 'testdate|examinationdate')} ${textIn(keys, 'testtime|examinationtime')}`.trim(),
      read: (values, side) => readScan(keys, values, side),
    })),
    isUnseen: false,
  };
}

function scansIn(sections: ExportNode[]): Scan[] {
  const scans: Scan[] = [];
  for (const section of sections) {
    const { kind, side, number = '' } = SECTION.exec(keyOf(section.name))?.groups ?? {};
    if (!kind) continue;
    const sides = [side, textIn(section, 'eye')].flatMap((text) => (text ? [eyeCalled(text)] : []));
    const eye = unanimous(sides);
    const tests = kind === 'test' ? [] : scans.filter((scan) => scan.number === number && !scan.isJoined);
    const test = tests.findLast((scan) => (sides.length > 0 ? scan.eye === eye : tests.length === 1));
    if (test) Object.assign(test, { isJoined: true, keys: joined(test.keys, section) });
    // Two sections of one number that name different eyes leave the second in doubt.
    else scans.push({ number, eye: tests.length > 0 ? null : eye, keys: section, isJoined: kind !== 'test' });
  }
  return scans;
}

const joined = (a: ExportNode, b: ExportNode): ExportNode => ({ ...a, children: [...a.children, ...b.children] });

function readScan(keys: ExportNode, values: StatedValues, eye: EyeSide): void {
  const statuses = distinct(childrenCalled(keys, 'status').map(({ text }) => keyOf(text)));
  const quality: Remarks = statuses.some((status) => status !== '' && status !== 'ok') ? { mark: 'borderline' } : {};
  for (const [field, key] of Object.entries(KEYS) as [Quantity, string][]) {
    if (field.endsWith('axis') && !hasCurvature(values, eye)) continue;
    const remarks = { ...quality, coarse: field.endsWith('magnitude') };
    for (const node of childrenCalled(keys, key)) addNumber(values, eye, field, numberIn(node), remarks);
  }
  for (const field of ALWAYS_WRITTEN)
    if (childrenCalled(keys, KEYS[field]).length === 0) values.addGap(eye, field, 'missing');
  readEyeStatus(textIn(keys, 'eyestatus'), values, eye);
}
