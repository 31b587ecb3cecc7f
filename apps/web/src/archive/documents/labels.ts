import type { Listing } from '#archive-api';
import { call, get } from '../api.js';

const EVERY = 100_000;
const NO_MATCHING_RULE = 0;

export type LabelKind = 'tags' | 'correspondents' | 'document_types';

export interface Label {
  id: number;
  name: string;
}

export type Labels = Record<LabelKind, Label[]>;

export async function labelsOf(kind: LabelKind): Promise<Label[]> {
  return (await get<Listing<Label>>(`${kind}/`, { page_size: EVERY })).results;
}

export async function allLabels(): Promise<Labels> {
  const [tags, correspondents, document_types] = await Promise.all([
    labelsOf('tags'),
    labelsOf('correspondents'),
    labelsOf('document_types'),
  ]);
  return { tags, correspondents, document_types };
}

export function nameOf(labels: Label[], id: number | null): string {
  return labels.find((label) => label.id === id)?.name ?? '';
}

/** Makes the label if there is none of that name. */
export async function idForName(kind: LabelKind, typed = ''): Promise<number | null> {
  const name = typed.trim();
  if (!name) return null;
  const known = (await labelsOf(kind)).find((label) => label.name.toLowerCase() === name.toLowerCase());
  return (known ?? (await call<Label>('POST', `${kind}/`, { name, matching_algorithm: NO_MATCHING_RULE }))).id;
}
