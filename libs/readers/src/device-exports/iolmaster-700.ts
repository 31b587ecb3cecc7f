import type { EyeSide } from '#biometry';
import type { ExportNode } from '#pages';
import { biometerCalled } from '../devices/names.js';
import type { StatedValues } from '../evidence/stated-values.js';
import type { Quantity } from '../quantities.js';
import { eyeCalled, peopleInXml, whenInXml, type ExportContents, type Measurement } from './contents.js';
import { branchesOf, childrenCalled, keyOf } from './nodes.js';
import { addNumber, hasCurvature, numberIn } from './numbers.js';

/** The largest radius is the flat meridian's. */
const PATHS: [Quantity, group: string, key: string][] = [
  ['AL', 'axialdata', 'al'],
  ['ACD', 'axialdata', 'acd'],
  ['LT', 'axialdata', 'lt'],
  ['CCT', 'axialdata', 'cct'],
  ['K1_radius', 'keratometry', 'maximalradius'],
  ['K2_radius', 'keratometry', 'minimalradius'],
  ['K1_axis', 'keratometry', 'maximalaxis'],
  ['K2_axis', 'keratometry', 'minimalaxis'],
];

export function readIolMaster700(nodes: ExportNode[]): ExportContents {
  const measurements = [...branchesOf(nodes)]
    .filter(([{ name }]) => /^o[ds]$/.test(keyOf(name)))
    .map((branch): Measurement => ({
      eye: eyeCalled(branch[0].name),
      when: whenInXml(branch),
      read: (values, eye) => readEye(branch[0], values, eye),
    }));
  return { biometer: biometerCalled('IOLMaster700'), people: peopleInXml(nodes), measurements, isUnseen: true };
}

function readEye(element: ExportNode, values: StatedValues, eye: EyeSide): void {
  for (const [field, group, key] of PATHS) {
    if (field.endsWith('axis') && !hasCurvature(values, eye)) continue;
    for (const node of childrenCalled(element, group).flatMap((parent) => childrenCalled(parent, key)))
      addNumber(values, eye, field, numberIn(node), { doubts: ['unseenFormat'] });
  }
}
