import type { Engine, ServerStatus } from '#biometry';
import { expandFolders, isReportOrJson, readReportFile } from '../batch/files.js';
import { runBatch, type BatchFlags } from '../batch/run-batch.js';
import { choose, connect, onRetry, type ConnectionFlags } from '../connection.js';
import { note } from '../terminal/output.js';

export interface ProcessOptions extends ConnectionFlags, BatchFlags {
  pin: boolean;
  engine?: Engine;
  concurrency: number;
}

export async function processFiles(paths: string[], options: ProcessOptions): Promise<void> {
  const { pin: biompin, engine, concurrency } = options;
  const client = connect(options);
  const [status, sources] = await Promise.all([client.status({ onRetry }), expandFolders(paths, isReportOrJson)]);
  sayIfGoogleReads(status, options);
  await runBatch(
    {
      sources,
      concurrency,
      resultOf: async (path, signal) => client.runJob(await readReportFile(path), { biompin, engine, signal, onRetry }),
      server: { baseUrl: client.baseUrl, calculatorUrl: status.calculator_url },
    },
    options,
  );
}

/** GEMINI_API_KEY may have been exported for some other tool. */
function sayIfGoogleReads(server: ServerStatus, options: ProcessOptions): void {
  const ownKey = choose('geminiKey', options).value !== '';
  if (options.engine === 'local' || server.engine === 'local' || !(ownKey || server.gemini_configured)) return;
  note(
    `PDFs and pictures go to Google, on ${ownKey ? 'your' : "the server's"} Gemini key. --engine local prevents that.`,
  );
}
