import { mkdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { BiomError, isNamedAsJson, type BiomResult } from '#biometry';
import { readBiomJson } from '#biomjson';
import { ReadingPool } from '#reading';
import { resultOf } from '#results';
import { APP_VERSION, parseSettings, readEnvironment } from '#settings';
import { writeExplanation } from '../batch/explanations.js';
import { expandFolders, isReportOrJson, readReportFile } from '../batch/files.js';
import { runBatch, type BatchFlags } from '../batch/run-batch.js';

export interface ReadOptions extends BatchFlags {
  explain?: string;
}

/** What the worker does for `engine=local`, without the server around it. */
export async function read(paths: string[], options: ReadOptions): Promise<void> {
  // No other setting applies, so a wrong one must not get in the way.
  const { BIOMAPI_PLUGINS, READING_PROCESSES } = readEnvironment();
  const settings = parseSettings({ BIOMAPI_PLUGINS, READING_PROCESSES });
  const pool = new ReadingPool({ size: settings.READING_PROCESSES, plugins: settings.BIOMAPI_PLUGINS });

  const readOne = async (path: string, signal: AbortSignal): Promise<BiomResult> => {
    const { name, bytes } = await readReportFile(path);
    const origin = { filename: name, requestId: null };
    if (isNamedAsJson(name)) return readBiomJson(bytes, { ...origin, appVersion: APP_VERSION, now: new Date() });
    if (!options.explain) return resultOf(origin, await pool.read(bytes, { signal }), null);
    const explained = await pool.explain(bytes, { signal });
    await writeExplanation(options.explain, name, explained);
    const { reading } = explained;
    if ('refusal' in reading) throw new BiomError(reading.refusal.code, reading.refusal.message);
    return resultOf(origin, reading, null);
  };
  try {
    if (options.explain) await mkdir(options.explain, { recursive: true });
    const sources = await expandFolders(paths, isReportOrJson);
    const concurrency = settings.READING_PROCESSES ?? availableParallelism();
    await runBatch({ sources, concurrency, resultOf: readOne }, options);
  } finally {
    await pool.close();
  }
}
