// The program that each child process runs. Its arguments name the plug-ins.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { BiomError } from '#biometry';
import { openDocument, prepareFile, thumbnailOf, type Step } from '#pages';
import { readReport, type Plugin } from '#readers';
import type { Message, Order, Result } from '../protocol.js';
import { MAX_MEMORY_BYTES, SPENT_MEMORY_BYTES, STEP_SECONDS } from './budgets.js';
import { explain } from './explain.js';
import { loadPlugin } from './plugins.js';
import { survey } from './survey.js';
import type { WatchdogData } from './watchdog.js';

const deadline = new Int32Array(new SharedArrayBuffer(4));

function send(message: Message): void {
  process.send?.(message);
}

function allowTimeFor(step: Step | 'open'): void {
  const { user, system } = process.cpuUsage();
  Atomics.store(deadline, 0, Math.ceil((user + system) / 1e6 + STEP_SECONDS[step]));
  Atomics.notify(deadline, 0);
}

async function perform({ work, bytes, alone, with: extra }: Order, plugins: Plugin[]): Promise<Result> {
  let needsOcr = false;
  function onStep(step: Step): void {
    needsOcr ||= step === 'picture' && work === 'read-exact';
    if (needsOcr) throw new Error('This file needs OCR.');
    allowTimeFor(step);
    if (step === 'picture' || step === 'convert') send({ type: 'progress' });
  }

  allowTimeFor('open');
  if (work === 'prepare') return prepareFile(bytes, { onStep });
  if (work === 'thumbnail') return { thumbnail: await thumbnailOf(bytes, { onStep }) };
  const document = await openDocument(bytes, { onStep, twoCores: alone && availableParallelism() > 1 });
  try {
    const read = extra ? { text: survey, explanation: explain }[extra] : undefined;
    const reading = await (read ? read(document, plugins, bytes, onStep) : readReport(document, plugins));
    return needsOcr ? 'needs-ocr' : reading;
  } catch (error) {
    if (needsOcr) return 'needs-ocr';
    throw error;
  } finally {
    document.close();
  }
}

function failure(error: unknown): Message {
  if (error instanceof BiomError) return { type: 'failed', error: error.toBody(), spent: isLarge() };
  // Any other message may quote the page.
  const message = 'This file could not be read. Export it again, or send it in another format.';
  return { type: 'failed', error: { code: 'UNREADABLE_FILE', message }, spent: true };
}

const isLarge = (): boolean => process.memoryUsage.rss() > SPENT_MEMORY_BYTES;

async function answer(order: Order, plugins: Plugin[]): Promise<void> {
  try {
    send({ type: 'done', result: await perform(order, plugins), spent: isLarge() });
  } catch (error) {
    send(failure(error));
  } finally {
    Atomics.store(deadline, 0, 0);
  }
}

// The parent decides when its children stop, also when a service manager signals them all.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

const workerData: WatchdogData = { deadline, maxMemoryBytes: MAX_MEMORY_BYTES, parentPid: process.ppid };
new Worker(new URL('./watchdog.js', import.meta.url), { workerData, execArgv: [] }).unref();

try {
  const plugins = await Promise.all(process.argv.slice(2).map(loadPlugin));
  process.on('message', (order: Order) => void answer(order, plugins));
  send({ type: 'ready' });
} catch (error) {
  send(failure(error));
}
