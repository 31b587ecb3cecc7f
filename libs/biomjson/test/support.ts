import { BiomError, type BiomResult } from '#biometry';
import { readBiomJson } from '#biomjson';

export const CONTEXT = {
  filename: 'upload.json',
  requestId: 'request-1',
  appVersion: '9.9.9',
  now: new Date('2026-03-04T05:06:07Z'),
};

/** A fresh, complete `{data, extra_data}` that warns of nothing. */
export function cleanReport(): any {
  const eye = {
    ACD: 3.1,
    K1_magnitude: 43,
    K1_axis: 0,
    K2_magnitude: 44.5,
    K2_axis: 90,
    WTW: 11.9,
    LT: 4.52,
    CCT: 545,
  };
  const rest = { keratometric_index: 1.3375, lens_status: 'Phakic', post_refractive: 'None' };
  const back = { PK1_magnitude: 6, PK1_axis: 5, PK2_magnitude: 6.31, PK2_axis: 95 };
  return {
    data: {
      biometer: { device_name: 'IOLMaster700', manufacturer: 'Zeiss' },
      patient: { name: 'ŠM', id: '00123', date_of_birth: '1965-04-23', gender: 'Female' },
      right_eye: { AL: 23.45, ...eye, ...rest },
      left_eye: { AL: 23.61, ...eye, ...rest },
      exam_date: '2026-01-15',
    },
    extra_data: {
      notes: 'Œil sec, 5 €',
      posterior_keratometry: { pk_device_name: 'IOLMaster700', right_eye: { ...back }, left_eye: { ...back } },
    },
  };
}

/** The clean report with values set by their paths. `undefined` leaves a key out. */
export function reportWith(changes: Record<string, unknown>): any {
  const report = cleanReport();
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split('.');
    keys.slice(0, -1).reduce((object, key) => (object[key] ??= {}), report)[keys.at(-1)!] = value;
  }
  return report;
}

/** Bytes and text are taken as the file; anything else is written as JSON first. */
export function bytesOf(input: unknown): Uint8Array {
  return input instanceof Uint8Array ? input : Buffer.from(typeof input === 'string' ? input : JSON.stringify(input));
}

export function read(input: unknown): BiomResult {
  return readBiomJson(bytesOf(input), CONTEXT);
}

export function refusalOf(action: () => unknown): BiomError {
  try {
    action();
  } catch (error) {
    if (error instanceof BiomError) return error;
    throw error;
  }
  throw new Error('It was accepted.');
}
