import type { BiomResult } from '#biometry';
import { pinHistory } from '#client';
import { deviceLabel } from '../result/labels.js';
import { store, stored } from './stored.js';

const OUTDATED_KEY = 'biomapi_outdated_pins';

export const pins = pinHistory.create();

export function remember({ biompin, data }: BiomResult): void {
  if (!biompin) return;
  pins.add({
    pin: biompin.pin,
    dbId: biompin.db_id,
    expiresAt: biompin.expires_at,
    patientName: data.patient.name,
    patientId: data.patient.id,
    deviceName: deviceLabel(data.biometer),
  });
}

/** Whether the values behind this PIN were edited afterwards, in this browser. */
export function isOutdated(pin: string): boolean {
  return stored(OUTDATED_KEY).split(' ').includes(pin);
}

/** Also forgets the marks of PINs that have left the history. */
export function markOutdated(newlyOutdated: string | null): void {
  const kept = pins.list().filter(({ pin }) => pin === newlyOutdated || isOutdated(pin));
  store(OUTDATED_KEY, kept.map(({ pin }) => pin).join(' '));
}
