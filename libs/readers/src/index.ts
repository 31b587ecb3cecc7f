import {
  BiomError,
  clinicalWarnings,
  emptyMeasurements,
  getNumber,
  hasBiometry,
  isAccepted,
  NUMBER_SLOTS,
  setNumber,
  summarise,
  type Measurements,
  type Verification,
} from '#biometry';
import type { PagedDocument } from '#pages';
import type { Plugin } from './plugin.js';

export type { Plugin };

/** Plain JSON. Only `verify` needs more of it than `reader` and `byDeviceReader`. */
export interface LocalReading {
  reader: string | null;
  byDeviceReader: boolean;
  measurements: Measurements;
}

export async function readReport(document: PagedDocument, plugins: Plugin[] = []): Promise<LocalReading> {
  const measurements = emptyMeasurements();
  let reader: string | null = null;
  for (let number = 1; number <= document.pageCount && !reader; number++) {
    const page = await document.page(number);
    for (const label of page.words.filter(({ text }) => /^(AL|ACD|LT|CCT|WTW):?$/.test(text))) {
      const [next] = page.words
        .filter(({ rect }) => rect.x > label.rect.x && Math.abs(rect.y - label.rect.y) < label.rect.height)
        .sort((a, b) => a.rect.x - b.rect.x);
      const field = label.text.replace(':', '') as 'AL';
      const value = Number(next?.text.replace(',', '.'));
      if (!isAccepted(field, value)) continue;
      measurements.data[label.rect.x < page.width / 2 ? 'right_eye' : 'left_eye'][field] ??= value;
      reader = plugins.flatMap((plugin) => plugin.readers ?? []).find((own) => own.weigh(page))?.name ?? 'general';
    }
  }
  return { reader, byDeviceReader: false, measurements };
}

export function verify(
  local: LocalReading | null,
  model: Measurements | null,
): Measurements & { verification: Verification } {
  const measurements = structuredClone(model ?? local?.measurements ?? emptyMeasurements());
  if (!hasBiometry(measurements)) throw new BiomError('NO_BIOMETRY_FOUND', 'No biometry was found in this file.');
  const fields: Verification['fields'] = {};
  for (const { eye, field, path } of NUMBER_SLOTS) {
    const value = getNumber(measurements, eye, field);
    if (value === null) continue;
    fields[path] = { state: isAccepted(field, value) ? 'unconfirmed' : 'conflict', page: null, box: null };
    if (!isAccepted(field, value)) setNumber(measurements, eye, field, null);
  }
  return { ...measurements, verification: summarise(fields, clinicalWarnings(measurements)) };
}
