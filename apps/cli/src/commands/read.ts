import { availableParallelism } from 'node:os';
import { extensionOf, UPLOAD_EXTENSIONS, type BiomResult } from '#biometry';
import { readBiomJson } from '#biomjson';
import { ReadingPool } from '#reading';
import { resultOf } from '#results';
import { APP_VERSION, parseSettings, readEnvironment } from '#settings';
import { expandFolders, readReportFile } from '../batch/files.js';
import { runBatch, type BatchFlags } from '../batch/run-batch.js';

export type ReadOptions = BatchFlags;

/** What the worker does for `engine=local`, without the server around it. */
export async function read(paths: string[], options: ReadOptions): Promise<void> {
  // No other setting applies, so a wrong one must not get in the way.
  const { BIOMAPI_PLUGINS, READING_PROCESSES } = readEnvironment();
  const settings = parseSettings({ BIOMAPI_PLUGINS, READING_PROCESSES });
  const pool = new ReadingPool({ size: settings.READING_PROCESSES, plugins: settings.BIOMAPI_PLUGINS });

  const readOne = async (path: string, signal: AbortSignal): Promise<BiomResult> => {
    const { name, bytes } = await readReportFile(path);
    const origin = { filename: name, requestId: null };
    if (extensionOf(name) === 'json')
      return readBiomJson(bytes, { ...origin, appVersion: APP_VERSION, now: new Date() });
    return resultOf(origin, await pool.read(bytes, { signal }), null);
  };
  try {
    const sources = await expandFolders(paths, UPLOAD_EXTENSIONS);
    const concurrency = settings.READING_PROCESSES ?? availableParallelism();
    await runBatch({ sources, concurrency, resultOf: readOne }, options);
  } finally {
    await pool.close();
  }
}
