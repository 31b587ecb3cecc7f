import { setMaxListeners } from 'node:events';
import { access, constants, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { resultFileName, type BiomResult } from '#biometry';
import { EXIT } from '../exit-codes.js';
import { failureOf } from '../failure.js';
import {
  hideProgress,
  note,
  outputClosed,
  print,
  showProgress,
  wantsJson,
  type OutputFlags,
} from '../terminal/output.js';
import { writeNewFile } from './files.js';
import { describe, exitCodeOf, linksOf, type Outcome, type Server } from './outcome.js';

export interface BatchFlags extends OutputFlags {
  save?: string;
}

export interface Batch {
  sources: string[];
  concurrency: number;
  resultOf: (source: string, signal: AbortSignal) => Promise<BiomResult>;
  server?: Server;
}

type Ended = Pick<Outcome, 'source' | 'status'>;

/** Works through the sources, prints each outcome as it comes, and sets the exit code. One failure stops no other. */
export async function runBatch(batch: Batch, flags: BatchFlags): Promise<void> {
  const { sources, concurrency } = batch;
  if (flags.save) {
    // Before any quota is spent.
    await mkdir(flags.save, { recursive: true });
    await access(flags.save, constants.W_OK);
  }
  const signal = whenInterrupted();
  const waiting = sources.values();
  const ended: Ended[] = [];

  const work = async (): Promise<void> => {
    for (const source of waiting) {
      const outcome = signal.aborted ? null : await outcomeOf(source, batch, flags, signal);
      if (!outcome) return;
      ended.push({ source, status: outcome.status });
      print(flags, outcome, () => describe(outcome));
      if (outcome.error && !process.stdout.isTTY) note(`${source}: ${outcome.error.message}`);
      showProgress(ended.length, sources.length);
    }
  };
  showProgress(0, sources.length);
  await Promise.all(Array.from({ length: concurrency }, work)).finally(hideProgress);

  const stoppedShort = ended.length < sources.length;
  if (stoppedShort) note(`Stopped after ${ended.length} of ${sources.length}.`);
  else if (sources.length > 1) summarise(ended, flags);
  process.exitCode = stoppedShort ? EXIT.interrupted : exitCodeOf(ended.map(({ status }) => status));
}

/** Null if it was interrupted. */
async function outcomeOf(
  source: string,
  batch: Batch,
  { save }: BatchFlags,
  signal: AbortSignal,
): Promise<Outcome | null> {
  const outcome: Outcome = {
    source,
    status: 'failed',
    link: null,
    calculator_link: null,
    saved_as: null,
    error: null,
    result: null,
  };
  try {
    const result = await batch.resultOf(source, signal);
    // Kept even if saving fails, since it may hold a new PIN.
    Object.assign(outcome, { result }, linksOf(result, batch.server));
    if (save) {
      const path = join(save, resultFileName(result, new Date()));
      outcome.saved_as = await writeNewFile(path, `${JSON.stringify(result, null, 2)}\n`);
    }
    return { ...outcome, status: result.metadata.verification.status };
  } catch (error) {
    return signal.aborted && !outcome.result ? null : { ...outcome, error: failureOf(error) };
  }
}

/** The first Ctrl-C lets open jobs be cancelled; a second ends the process at once. */
function whenInterrupted(): AbortSignal {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  outputClosed.addEventListener('abort', interrupt);
  setMaxListeners(0, interruption.signal);
  return interruption.signal;
}

function summarise(ended: Ended[], flags: OutputFlags): void {
  const having = (status: Outcome['status']): Ended[] => ended.filter((outcome) => outcome.status === status);
  const labels = { verified: 'verified', unchecked: 'unchecked', review: 'to review', failed: 'failed' } as const;
  const counts = Object.entries(labels).flatMap(([status, label]) => {
    const { length } = having(status as Outcome['status']);
    return length > 0 ? `${length} ${label}` : [];
  });
  note(`${counts.join(', ')}.`);
  if (wantsJson(flags)) return;
  for (const { source } of having('review')) note({ text: `  review: ${source}`, style: 'doubt' });
  for (const { source } of having('failed')) note({ text: `  failed: ${source}`, style: 'bad' });
}
