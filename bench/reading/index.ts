import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { promisify } from 'node:util';
import { PDFDocument } from 'pdf-lib';
import { getNumber, LIMITS, NUMBER_SLOTS, type BiomResult, type JobView, type Measurements } from '#biometry';
import { duration, interleaved, megabytes, msFor, type Figure, type Scenario } from '../speed/tools/figures.js';
import { withCluster } from '../speed/tools/stage.js';
import { watchReaderMemory } from './reader-memory.js';

const TEXT_PDF = 'samples/iolmaster-700.pdf';
const SCAN = 'samples/iolmaster-500-scan.jpg';
const SIDEWAYS_SCAN = 'samples/eyestar-sideways.png';
const run = promisify(execFile);

const PROCESS_BYTES = 1e9;
const SHORT_SCAN_PAGES = 5;

/** Needs pdftotext and tesseract. */
export const reading: Scenario = () =>
  withCluster({ env: { BIOMAI_TIMEOUT_SECONDS: '300' } }, ({ url }) => benchmarkReading(url));

/** Measures local reading on a server started from this checkout. */
export async function benchmarkReading(baseUrl: string): Promise<Figure[]> {
  return [await textLayer(baseUrl), ...(await scannedPages(baseUrl)), ...(await longScan(baseUrl))];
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

async function textLayer(baseUrl: string): Promise<Figure> {
  const upload = await uploader(baseUrl, TEXT_PDF);
  for (let warmUp = 0; warmUp < 30; warmUp++) await upload();
  const [ours, baseline] = await interleaved(
    31,
    () => msFor(upload),
    () => msFor(() => run('pdftotext', ['-bbox', TEXT_PDF, '-'])),
  );
  return {
    work: 'A five-page PDF with a text layer, against `pdftotext -bbox`',
    measured: `${duration(ours)} against ${duration(baseline)}`,
    ratio: ours / baseline,
    target: { atMost: 2 },
  };
}

async function scannedPages(baseUrl: string): Promise<Figure[]> {
  const pages = [await scannedPage(baseUrl, SCAN), await scannedPage(baseUrl, SIDEWAYS_SCAN)];
  const total = (key: 'numbers' | 'right' | 'baselineRight'): number => pages.reduce((sum, page) => sum + page[key], 0);
  const [right, baselineRight] = [total('right'), total('baselineRight')];
  return [
    ...pages.map(({ ours, baseline }, index) => ({
      work: `One ${index ? 'sideways' : 'upright'} scanned page, against \`tesseract --psm 1\``,
      measured: `${duration(ours)} against ${duration(baseline)}`,
      ratio: ours / baseline,
      target: { atMost: 1.5 },
    })),
    {
      work: "Numbers right on both, against those found anywhere in Tesseract's text",
      measured: `${right} against ${baselineRight}, of ${total('numbers')}`,
      ratio: right / baselineRight,
      target: { atLeast: 1.01 },
    },
  ];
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

async function longScan(baseUrl: string): Promise<Figure[]> {
  const short = await scanAsJob(baseUrl, SHORT_SCAN_PAGES);
  const long = await scanAsJob(baseUrl, LIMITS.pages);
  return [
    {
      work: `The largest process in a ${LIMITS.pages}-page scan, against ${megabytes(PROCESS_BYTES)}`,
      measured: `${megabytes(long.peak)}; the job took ${duration(long.ms)}`,
      ratio: long.peak / PROCESS_BYTES,
      target: { atMost: 1 },
    },
    {
      work: `The same, against a ${SHORT_SCAN_PAGES}-page scan`,
      measured: `${megabytes(long.peak)} against ${megabytes(short.peak)}; that job took ${duration(short.ms)}`,
      ratio: long.peak / short.peak,
      target: { atMost: 1.25 },
    },
  ];
}

async function scanAsJob(baseUrl: string, pages: number): Promise<{ ms: number; peak: number }> {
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
  const peak = stopWatching();
  if (job.status !== 'succeeded') throw new Error(`The scan of ${pages} pages ended as ${job.status}.`);
  if (peak === 0) throw new Error('No reading process was seen: the server must run from this checkout.');
  return { ms: performance.now() - startedAt, peak };
}
