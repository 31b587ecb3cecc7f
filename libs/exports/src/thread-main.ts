import { parentPort } from 'node:worker_threads';
import { BiomError, type ErrorBody } from '#biometry';
import { build } from './build.js';
import type { ExportFile, ExportKind } from './export-file.js';

export interface ThreadRequest {
  kind: ExportKind;
  body: Uint8Array;
}

export type ThreadReply = { file: ExportFile } | { refusal: ErrorBody };

async function answer({ kind, body }: ThreadRequest): Promise<void> {
  try {
    const file = await build(kind, body, new Date());
    // A buffer of its own, since one from Node's shared pool cannot be handed over.
    const bytes = new Uint8Array(file.bytes);
    parentPort?.postMessage({ file: { ...file, bytes } } satisfies ThreadReply, [bytes.buffer]);
  } catch (error) {
    // Anything else ends the thread, and reaches the runner as its 'error' event.
    if (!(error instanceof BiomError)) throw error;
    parentPort?.postMessage({ refusal: error.toBody() } satisfies ThreadReply);
  }
}

parentPort?.on('message', (request: ThreadRequest) => void answer(request));
