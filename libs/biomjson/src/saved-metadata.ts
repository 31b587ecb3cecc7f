import {
  FIELD_STATES,
  LABEL_PATHS,
  NUMBER_SLOTS,
  type FieldPath,
  type FieldState,
  type LabelPath,
  type Warning,
} from '#biometry';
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
  states: Partial<Record<FieldPath | LabelPath, FieldState>>;
  /** Only of the values that are doubted. */
  reasons: Partial<Record<FieldPath | LabelPath, string[]>>;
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
    ...readChecks(verification),
    warnings: listOf(verification?.raw('warnings')).map(readWarning),
  };
}

function readChecks(verification: Section | null | undefined): Pick<SavedMetadata, 'states' | 'reasons'> {
  const states: SavedMetadata['states'] = {};
  const reasons: SavedMetadata['reasons'] = {};
  const read = (checks: Section | null | undefined, path: FieldPath | LabelPath): void => {
    const check = checks?.child(path);
    const state = check?.read('state', asState);
    if (!check || !state) return;
    states[path] = state;
    if (state === 'confirmed') return;
    reasons[path] = listOf(check.raw('doubts')).flatMap((doubt) => readSentence(lenientSection(doubt), 'reason') ?? []);
  };
  const [fields, labels] = [verification?.child('fields'), verification?.child('labels')];
  for (const { path } of NUMBER_SLOTS) read(fields, path);
  for (const path of LABEL_PATHS) read(labels, path);
  return { states, reasons };
}

function readWarning(value: unknown): SavedMetadata['warnings'][number] {
  const warning = lenientSection(value);
  return {
    fields: listOf(warning?.raw('fields')).filter((field) => typeof field === 'string'),
    message: readSentence(warning, 'message') ?? 'The saved result has a warning.',
  };
}

function readSentence(section: Section | null, key: string): string | undefined {
  return section?.read(key, asNotes)?.slice(0, MAX_MESSAGE_LENGTH);
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
