import { angleBetween, type EyeSide } from '#biometry';
import type { ExportNode } from '#pages';
import { biometerCalled } from '../devices/names.js';
import type { Remarks, StatedValues } from '../evidence/stated-values.js';
import type { Quantity } from '../quantities.js';
import { eyeCalled, peopleInXml, readEyeStatus, whenInXml, type ExportContents, type Measurement } from './contents.js';
import { branchesOf, childrenCalled, keyOf, textIn } from './nodes.js';
import { addNumber, hasCurvature, numberIn, type ExportedNumber } from './numbers.js';

// EyeSuite fills in a template of the clinic's own, so the names and the nesting vary. One template has been seen.

type Keys = [seen: string, others?: string];

const NUMBERS: [Quantity, ...Keys][] = [
  ['AL', 'al', 'axiallength'],
  ['ACD', 'acd', 'anteriorchamberdepth'],
  ['aqueous_depth', 'ad', 'aqd|aqueousdepth'],
  ['LT', 'lt', 'lensthickness'],
  ['CCT', 'cct', 'centralcornealthickness'],
  ['WTW', 'wtw', 'whitetowhite'],
  ['K1_magnitude', 'flatk1', 'k1|kflat|flatk'],
  // The "1" is not a slip of ours.
  ['K2_magnitude', 'steepk1', 'k2|ksteep|steepk|steepk2'],
  ['K1_radius', 'r1', 'rflat|flatr'],
  ['K2_radius', 'r2', 'rsteep|steepr'],
  ['cylinder', 'astigmatism', 'ast|astig'],
  ['keratometric_index', 'n', 'kindex|keratometricindex'],
];
const FLAT_AXIS: Keys = ['r1axis', 'k1axis|axisk1|flataxis|axisflat|kflataxis|flatkaxis|axis1|axis'];
const STEEP_AXIS: Keys = ['axisastig', 'r2axis|k2axis|axisk2|steepaxis|axissteep|ksteepaxis|steepkaxis|axis2'];
const EYE = 'eye|side|laterality';
const EYE_IN_NAME = /^(O[DS])[_.-](.+)$|^(.+)[_.-](O[DS])$/i;

export function readLenstar(nodes: ExportNode[]): ExportContents {
  const isUnseen = keyOf(nodes[0]?.name ?? '') !== 'haagstreit';
  const measurements = [...branchesOf(nodes)].flatMap((branch) =>
    eyesIn(branch[0]).map(([eye, fields]): Measurement => ({
      eye,
      when: whenInXml([fields, ...branch]),
      read: (values, side) => readEye(fields, isUnseen || keyOf(fields.name) !== 'exam', values, side),
    })),
  );
  return { biometer: biometerCalled('LenstarLS900'), people: peopleInXml(nodes), measurements, isUnseen };
}

/** The eye is told by a field (`Eye="OD"`), by the element's name (`<OD>`), or by each field's name (`OD_AL`). */
function eyesIn(node: ExportNode): [EyeSide | null, ExportNode][] {
  if (eyeCalled(node.name) || childrenCalled(node, EYE).some(({ text }) => text) || keyOf(node.name) === 'exam') {
    const eye = eyeCalled(node.name) ?? eyeCalled(textIn(node, EYE));
    if (eye || NUMBERS.some(([, seen]) => textIn(node, seen))) return [[eye, node]];
  }
  const fields = new Map<EyeSide | null, ExportNode>();
  for (const child of node.children) {
    const [, prefix, afterPrefix, beforeSuffix, suffix] = EYE_IN_NAME.exec(child.name) ?? [];
    const eye = eyeCalled(prefix ?? suffix ?? '');
    if (!eye) continue;
    if (!fields.has(eye)) fields.set(eye, { name: '', text: '', children: [] });
    fields.get(eye)?.children.push({ ...child, name: afterPrefix ?? beforeSuffix ?? '' });
  }
  return [...fields];
}

function readEye(fields: ExportNode, isUnseen: boolean, values: StatedValues, eye: EyeSide): void {
  const numbersCalled = ([seen, others = '']: Keys): ExportedNumber[] =>
    childrenCalled(fields, `${seen}|${others}`).flatMap((node) => {
      const number = numberIn(node);
      if (number && (isUnseen || keyOf(node.name) !== seen)) number.doubts = ['unseenFormat'];
      return number ?? [];
    });
  for (const [field, ...keys] of NUMBERS)
    for (const number of numbersCalled(keys)) addNumber(values, eye, field, number);
  readEyeStatus(textIn(fields, 'measurementmode|mode|eyestatus|lensstatus'), values, eye);
  if (!hasCurvature(values, eye)) return;

  const [[flat = null], [steep = null]] = [numbersCalled(FLAT_AXIS), numbersCalled(STEEP_AXIS)];
  // Where astigmatism is written as a minus cylinder, its axis is the flat one.
  const isMinus = (numberIn(childrenCalled(fields, 'astigmatism')[0])?.value ?? 0) < 0;
  const isOneAxis = !!flat && !!steep && angleBetween(flat.value, steep.value) <= 1;
  const alone: Remarks = { impliesOtherAxis: 'surely' };
  if (isOneAxis && !isMinus) addNumber(values, eye, 'K1_axis', flat, { ...alone, doubts: ['axisOfCylinder'] });
  else if (isOneAxis || (isMinus && !flat)) addNumber(values, eye, 'K1_axis', flat ?? steep, alone);
  else {
    addNumber(values, eye, 'K1_axis', flat, alone);
    addNumber(values, eye, 'K2_axis', steep, alone);
  }
}
