import { BiomError, type BiomResult } from '#biometry';
import { openDocument } from '#pages';
import { readReport } from '#readers';
import { resultOf } from '#results';
import type { Answer } from '../../bench/accuracy/score.js';

/** What `/process` would answer with `engine=local`, without a server. */
export async function readFile(bytes: Uint8Array): Promise<Answer & { code?: string }> {
  const document = await openDocument(bytes);
  try {
    const result: BiomResult = resultOf({ filename: 'report', requestId: null }, await readReport(document), null);
    return { status: 200, result, seconds: 0 };
  } catch (error) {
    if (!(error instanceof BiomError)) throw error;
    return { status: error.status, code: error.code, result: null, seconds: 0 };
  } finally {
    document.close();
  }
}
