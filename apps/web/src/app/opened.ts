import { isNamedAsJson, type BiomResult, type Measurements, type Verification } from '#biometry';
import type { BiomApiClient } from '#client';
import { withDoubtsFromNotes, withDoubtsInNotes } from '../result/doubt-notes.js';
import { changedFields, withCarriedDoubts } from '../result/doubts.js';
import { markOutdated, remember } from './pin-history.js';

/** A result on its way through this page. It is held in memory only. */
export interface Opened {
  /** Stays the same through edits. */
  id: number;
  result: BiomResult;
  /** The report that it was read from, for the page viewer. */
  file: File | null;
  evidence: Verification['fields'];
  /** The fields that a person has changed or confirmed here. */
  settled: string[];
  /** It had a PIN before its last edit. */
  leftPinBehind: boolean;
  /** It came by its PIN. */
  retrieved?: boolean;
}

let lastId = 0;

export function open(answer: BiomResult, file: File | null = null): Opened {
  remember(answer);
  return {
    id: ++lastId,
    result: withDoubtsFromNotes(answer),
    file: file && !isNamedAsJson(file.name) ? file : null,
    evidence: answer.metadata.verification.fields,
    settled: [],
    leftPinBehind: false,
  };
}

export function sendJson(client: BiomApiClient, content: object, name: string, biompin: boolean): Promise<BiomResult> {
  return client.process({ name, bytes: JSON.stringify(content) }, { biompin });
}

/** Sent without its metadata: a person now answers for the values, so the outcome is BiomDIRECT. */
export async function edit(client: BiomApiClient, opened: Opened, values: Measurements): Promise<Opened> {
  const { result: before } = opened;
  const answer = await sendJson(client, { data: values.data, extra_data: values.extra_data }, 'edited.json', false);
  markOutdated(before.biompin?.pin ?? null);
  return {
    ...opened,
    result: withCarriedDoubts(before, answer),
    settled: [...opened.settled, ...changedFields(before, answer)],
    leftPinBehind: opened.leftPinBehind || before.biompin !== null,
  };
}

export async function share(client: BiomApiClient, opened: Opened): Promise<Opened> {
  const { biompin } = await sendJson(client, withDoubtsInNotes(opened.result), 'shared.json', true);
  if (!biompin) throw new Error('The server could not store the share. Try again in a moment.');
  const result = { ...opened.result, biompin };
  remember(result);
  return { ...opened, result };
}
