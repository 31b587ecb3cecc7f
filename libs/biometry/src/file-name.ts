import type { Measurements } from './result.js';

const MAX_ID_LENGTH = 50;

/** `biomapi-ab-12-3-oa2000.json`. Only `a-z`, digits and dashes come from the result, so it cannot steer a path. */
export function resultFileName({ data }: Pick<Measurements, 'data'>, now: Date): string {
  const id = data.patient.id
    ?.toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, MAX_ID_LENGTH);
  const device = data.biometer.device_name.toLowerCase().replace(/[^a-z0-9]/g, '');
  return `biomapi-${id || now.toISOString().slice(0, 10)}-${device}.json`;
}
