import { FIELD_STATES, NUMBER_SLOTS, type FieldPath, type FieldState, type Warning } from '#biometry';
import { lenientSection } from './provenance.js';
import type { Section } from './section.js';
import { asNotes, asOneOf, asText } from './values.js';

/** What exports need to know of a saved result besides its values. Any version may have written it. */
export interface SavedMetadata {
  /** The `metadata` and `biompin` blocks as they were saved: JSON text, which takes the least memory. */
  savedBlocks: string;
  extractedAt: string | null;
  pin: string | null;
  pinExpiresAt: string | null;
  states: Partial<Record<FieldPath, FieldState>>;
  warnings: Pick<Warning, 'fields' | 'message'>[];
}

const MAX_MESSAGE_LENGTH = 1000;
const asState = asOneOf(FIELD_STATES);

export function readSavedMetadata(result: Section): SavedMetadata {
  const savedMetadata = result.raw('metadata') ?? null;
  const metadata = lenientSection(savedMetadata);
  // Before schema 1.0.0 the PIN was part of the metadata.
  const savedPin = result.raw('biompin') ?? metadata?.raw('biompin') ?? null;
  const biompin = lenientSection(typeof savedPin === 'string' ? { pin: savedPin } : savedPin);
  const verification = metadata?.child('verification');
  return {
    savedBlocks: JSON.stringify({ metadata: savedMetadata, biompin: savedPin }),
    extractedAt: metadata?.child('extraction')?.read('timestamp', asText) ?? null,
    pin: biompin?.read('pin', asText) ?? null,
    pinExpiresAt: biompin?.read('expires_at', asText) ?? null,
    states: readStates(verification?.child('fields')),
    warnings: listOf(verification?.raw('warnings')).map(readWarning),
  };
}

function readStates(fields: Section | null | undefined): SavedMetadata['states'] {
  const states: SavedMetadata['states'] = {};
  for (const { path } of NUMBER_SLOTS) {
    const state = fields?.child(path)?.read('state', asState);
    if (state) states[path] = state;
  }
  return states;
}

function readWarning(value: unknown): SavedMetadata['warnings'][number] {
  const warning = lenientSection(value);
  return {
    fields: listOf(warning?.raw('fields')).filter((field) => typeof field === 'string'),
    message: warning?.read('message', asNotes)?.slice(0, MAX_MESSAGE_LENGTH) ?? 'The saved result has a warning.',
  };
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
