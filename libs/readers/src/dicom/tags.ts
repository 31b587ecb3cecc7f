import type { DicomDataset } from '#pages';

export const codesIn = (dataset: DicomDataset, tag: string): string[] =>
  dataset.items(tag).flatMap((item) => item.text('00080100') ?? []);

export const saysYes = (dataset: DicomDataset, tag: string): boolean => dataset.text(tag)?.toUpperCase() === 'YES';

/** The items at the end of a path of nested sequences. */
export function itemsAt(dataset: DicomDataset, ...path: string[]): DicomDataset[] {
  return path.reduce((datasets, tag) => datasets.flatMap((parent) => parent.items(tag)), [dataset]);
}
