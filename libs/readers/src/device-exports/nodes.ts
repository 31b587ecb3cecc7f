import type { ExportNode } from '#pages';
import { fold } from '../vocabulary/lookup.js';

/** `Date Of Birth`, `date_of_birth` and `DateOfBirth` are one key. */
export const keyOf = (name: string): string => fold(name).replace(/[^a-z\d]/g, '');

/** `keys` are alternatives: "dob|birthday". */
export function childrenCalled({ children }: Pick<ExportNode, 'children'>, keys: string): ExportNode[] {
  const wanted = keys.split('|');
  return children.filter(({ name }) => wanted.includes(keyOf(name)));
}

/** Dashes, a word for nothing, and a template's field that was not filled in. */
const NOTHING = /^([-–—.?\s]*|n\/?a|nan|null|undefined|\{\w+\})$/i;

/** Empty where the file says that there is no value. */
export function textOf(node: ExportNode): string {
  const text = node.text || (childrenCalled(node, 'value')[0]?.text ?? '');
  return NOTHING.test(text) ? '' : text;
}

/** The text of the first of `keys` that has one. */
export function textIn(node: ExportNode, keys: string): string {
  return (
    keys
      .split('|')
      .flatMap((key) => childrenCalled(node, key).map(textOf))
      .find(Boolean) ?? ''
  );
}

/** Each node that has children, with those above it, the nearest first. */
export function* branchesOf(nodes: ExportNode[], above: ExportNode[] = []): Generator<[ExportNode, ...ExportNode[]]> {
  for (const node of nodes) {
    if (node.children.length === 0) continue;
    yield [node, ...above];
    yield* branchesOf(node.children, [node, ...above]);
  }
}
