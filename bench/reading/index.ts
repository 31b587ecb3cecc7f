import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { promisify } from 'node:util';
import { PDFDocument } from 'pdf-lib';
import { getNumber, LIMITS, NUMBER_SLOTS, type BiomResult, type JobView, type Measurements } from '#biometry';
import { count, duration, interleaved, megabytes, msFor } from '../speed/tools/figures.js';
import { watchReaderMemory } from './reader-memory.js';

export interface ReadingFigure {
  work: string;
  target: string;
  measured: string;
  met: boolean;
}

const TEXT_PDF = 'samples/iolmaster-700.pdf';
const SCAN = 'samples/iolmaster-500-scan.jpg';
const SIDEWAYS_SCAN = 'samples/eyestar-sideways.png';
const run = promisify(execFile);

/** Measures local reading on a server started from this checkout. Needs pdftotext and tesseract. */
export async function benchmarkReading(baseUrl: string): Promise<ReadingFigure[]> {
  return [await textLayer(baseUrl), await scannedPages(baseUrl), await longScan(baseUrl)];
}

async function call<Answer>(url: string, file?: { name: string; bytes: Uint8Array }): Promise<Answer> {
  const body = new FormData();
  body.set('engine', 'local');
  if (file) body.set('file', new Blob([file.bytes]), file.name);
  const response = await fetch(url, file && { method: 'POST', body });
  if (!response.ok) throw new Error(`The server answered ${response.status}: ${await response.text()}`);
  return (await response.json()) as Answer;
}

async function uploader(baseUrl: string, path: string): Promise<() => Promise<BiomResult>> {
  const file = { name: basename(path), bytes: await readFile(path) };
  return () => call(`${baseUrl}/api/v1/biom/process`, file);
}

async function textLayer(baseUrl: string): Promise<ReadingFigure> {
  const upload = await uploader(baseUrl, TEXT_PDF);
  for (let warmUp = 0; warmUp < 30; warmUp++) await upload();
  const [ours, baseline] = await interleaved(
    31,
    () => msFor(upload),
    () => msFor(() => run('pdftotext', ['-bbox', TEXT_PDF, '-'])),
  );
  return {
    work: 'PDF with a text layer',
    target: 'at most 2 times pdftotext -bbox',
    measured: `${duration(ours)} against ${duration(baseline)}: ${count(ours / baseline)} times`,
    met: ours <= 2 * baseline,
  };
}

async function scannedPages(baseUrl: string): Promise<ReadingFigure> {
  const pages = [await scannedPage(baseUrl, SCAN), await scannedPage(baseUrl, SIDEWAYS_SCAN)];
  const total = (key: 'numbers' | 'right' | 'baselineRight'): number => pages.reduce((sum, page) => sum + page[key], 0);
  const times = pages.map(
    ({ ours, baseline }) => `${duration(ours)} against ${duration(baseline)}: ${count(ours / baseline)} times`,
  );
  return {
    work: 'One scanned page (upright; sideways)',
    target: 'at most 1.5 times tesseract --psm 1, with more numbers right',
    measured: `${times.join('; ')}. Of ${total('numbers')} numbers ${total('right')} right, against ${total('baselineRight')} anywhere in Tesseract's text`,
    met: pages.every(({ ours, baseline }) => ours <= 1.5 * baseline) && total('right') > total('baselineRight'),
  };
}

async function scannedPage(
  baseUrl: string,
  path: string,
): Promise<Record<'ours' | 'baseline' | 'numbers' | 'right' | 'baselineRight', number>> {
  const upload = await uploader(baseUrl, path);
  // On few cores Tesseract is fastest with one thread.
  const env = { ...process.env, OMP_THREAD_LIMIT: '1' };
  const tesseract = async (): Promise<string> => (await run('tesseract', [path, '-', '--psm', '1'], { env })).stdout;
  const [result, text] = [await upload(), await tesseract()];
  const [ours, baseline] = await interleaved(
    5,
    () => msFor(upload),
    () => msFor(tesseract),
  );
  const truth = JSON.parse(await readFile(path.replace(/\.\w+$/, '.truth.json'), 'utf8')) as Measurements;
  const slots = NUMBER_SLOTS.filter(({ eye, field }) => getNumber(truth, eye, field) !== null);
  const printed = new Set(text.match(/\d+([.,]\d+)?/g)?.map((number) => Number(number.replace(',', '.'))));
  return {
    ours,
    baseline,
    numbers: slots.length,
    right: slots.filter(({ eye, field }) => getNumber(result, eye, field) === getNumber(truth, eye, field)).length,
    baselineRight: slots.filter(({ eye, field }) => printed.has(getNumber(truth, eye, field)!)).length,
  };
}

async function longScan(baseUrl: string): Promise<ReadingFigure> {
  const short = await scanAsJob(baseUrl, 5);
  const long = await scanAsJob(baseUrl, LIMITS.pages);
  const memory = long.peak
    ? `largest process ${megabytes(long.peak)}, against ${megabytes(short.peak)} for 5 pages`
    : 'memory not measured: the server does not run from this checkout';
  return {
    work: `A ${LIMITS.pages}-page scan, as a job`,
    target: 'finishes, memory flat in the number of pages, under 1 GB a process',
    measured: `${long.status} in ${duration(long.ms)}; ${memory}`,
    met: long.status === 'succeeded' && long.peak > 0 && long.peak < 1e9 && long.peak < 1.25 * short.peak,
  };
}

async function scanAsJob(baseUrl: string, pages: number): Promise<{ status: string; ms: number; peak: number }> {
  const pdf = await PDFDocument.create();
  const scan = new Uint8Array(await readFile(SCAN));
  for (let page = 0; page < pages; page++) {
    const image = await pdf.embedJpg(scan);
    const size = image.scale(72 / 200);
    pdf.addPage([size.width, size.height]).drawImage(image, size);
  }
  const file = { name: 'scan.pdf', bytes: await pdf.save() };
  const stopWatching = watchReaderMemory();
  const startedAt = performance.now();
  let job = await call<JobView>(`${baseUrl}/api/v1/biom/jobs`, file);
  while (job.status === 'queued' || job.status === 'running') {
    job = await call(`${baseUrl}/api/v1/biom/jobs/${job.id}?wait=${LIMITS.longPollSeconds}`);
  }
  return { status: job.status, ms: performance.now() - startedAt, peak: stopWatching() };
}
