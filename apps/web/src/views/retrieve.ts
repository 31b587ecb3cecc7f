import { initialsOfTypedName } from '#biometry';
import { findPin, pinContext } from '#client';
import type { Connection } from '../app/connection.js';
import { open, type Opened } from '../app/opened.js';
import { pins } from '../app/pin-history.js';

/** One try, for a PIN or a link. A link's `#biomctx` fills in a name or id that the share lacks. */
export async function retrieve(connection: Connection, pinOrLink: string, signal: AbortSignal): Promise<Opened> {
  const result = await connection.client.retrieve(pinOrLink, { signal }).finally(connection.refresh);
  const { patient } = result.data;
  const sharedName = patient.name;
  pinContext.merge(findPin(pinOrLink) ?? '', result, pinContext.decodeFromLocation(pinOrLink), pins.list());
  patient.name = sharedName ?? initialsOfTypedName(patient.name ?? '');
  return { ...open(result), retrieved: true };
}
