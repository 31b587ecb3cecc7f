import { BiomError, LIMITS, type BiomResult } from '#biometry';
import { decodeText, parseJson, readBiomJson } from '#biomjson';
import type { Outcome } from './outcome.js';

export interface SavedResult {
  /** What `/csv` and `/export` take. */
  json_data: object;
  filename: string;
  needsReview: boolean;
}

/** A file is one document, unless it is the JSON lines that `read`, `process` and `retrieve` print. */
export function documentsIn(bytes: Uint8Array): string[] {
  const text = decodeText(bytes);
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim());
  return lines.length > 1 && lines.slice(0, 2).every((line) => /^\{.*\}\s*$/s.test(line)) ? lines : [text];
}

/** Checked here by the server's own rules, so that a fault is blamed on its file and spoils no other. */
export function readSaved(document: string, filename: string): SavedResult {
  const bytes = Buffer.from(document);
  const plain = JSON.parse(JSON.stringify(parseJson(bytes, { depth: LIMITS.jsonDepth }))) as Partial<
    Outcome & BiomResult
  > | null;
  if (typeof plain?.source === 'string' && plain.result !== undefined) {
    if (!plain.result) throw new BiomError('NO_BIOMETRY_FOUND', `${plain.source} had failed, and has no result.`);
    return readSaved(JSON.stringify(plain.result), plain.source.replace(/^.*[/\\]/s, ''));
  }
  const { data, extra_data, metadata } = readBiomJson(bytes, {
    filename,
    requestId: null,
    appVersion: '',
    now: new Date(),
  });
  return {
    json_data: { data, extra_data, metadata: plain?.metadata, biompin: plain?.biompin },
    filename,
    needsReview: [plain?.metadata, metadata].some((either) => either?.verification?.status === 'review'),
  };
}
