import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { promisify } from 'node:util';
import { PDFDocument } from 'pdf-lib';
import { getNumber, LIMITS, NUMBER_SLOTS, type BiomResult, type JobView } from '#biometry';
import { generate, planOf } from '../accuracy/generate.js';
import { duration, interleaved, megabytes, msFor, type Figure, type Scenario } from '../speed/tools/figures.js';
import { withCluster } from '../speed/tools/stage.js';
import { watchReaderMemory } from './reader-memory.js';

const TEXT_PDF = 'samples/iolmaster-700.pdf';
const SCAN = 'samples/iolmaster-500-scan.jpg';
const SIDEWAYS_SCAN = 'samples/eyestar-sideways.png';
const run = promisify(execFile);

const PROCESS_BYTES = 1e9;
const SHORT_SCAN_PAGES = 5;
/** So many in a row give each kind of damage once. */
const SEEDS = 16;

/** Needs pdftotext and tesseract. */
export const reading: Scenario = () =>
  withCluster({ env: { BIOMAI_TIMEOUT_SECONDS: '300' } }, ({ url }) => benchmarkReading(url));

/** Measures local reading on a server started from this checkout. */
export async function benchmarkReading(baseUrl: string): Promise<Figure[]> {
  return [
    await textLayer(baseUrl),
    await scannedPage(baseUrl, SCAN, 'upright'),
    await scannedPage(baseUrl, SIDEWAYS_SCAN, 'sideways'),
    await numbersRight(baseUrl),
    ...(await longScan(baseUrl)),
  ];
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

async function tesseract(picture: Uint8Array): Promise<string> {
  // On few cores Tesseract is fastest with one thread.
  const running = run('tesseract', ['-', '-', '--psm', '1'], { env: { ...process.env, OMP_THREAD_LIMIT: '1' } });
  running.child.stdin?.end(picture);
  return (await running).stdout;
}

async function scannedPage(baseUrl: string, path: string, kind: string): Promise<Figure> {
  const [upload, picture] = [await uploader(baseUrl, path), await readFile(path)];
  await upload();
  const [ours, baseline] = await interleaved(
    5,
    () => msFor(upload),
    () => msFor(() => tesseract(picture)),
  );
  return {
    work: `One ${kind} scanned page, against \`tesseract --psm 1\``,
    measured: `${duration(ours)} against ${duration(baseline)}`,
    ratio: ours / baseline,
    target: { atMost: 1.5 },
  };
}

/** On generated pictures, since both read every number of the two clean samples. */
async function numbersRight(baseUrl: string): Promise<Figure> {
  let [pages, numbers, right, baselineRight] = [0, 0, 0, 0];
  for (let seed = 0; seed < SEEDS; seed++) {
    const { truth, extension, bytes } = await generate(planOf(seed));
    if (!truth || extension === 'pdf') continue;
    const file = { name: `page.${extension}`, bytes };
    const result = await call<BiomResult>(`${baseUrl}/api/v1/biom/process`, file).catch(() => null);
    const printed = (await tesseract(bytes)).match(/\d+([.,]\d+)?/g)?.map((text) => Number(text.replace(',', '.')));
    pages++;
    for (const { eye, field } of NUMBER_SLOTS) {
      const value = getNumber(truth, eye, field);
      if (value === null) continue;
      numbers++;
      if (result && getNumber(result, eye, field) === value) right++;
      if (printed?.includes(value)) baselineRight++;
    }
  }
  return {
    work: `Numbers right on ${pages} damaged pages, against those found anywhere in Tesseract's text`,
    measured: `${right} against ${baselineRight}, of ${numbers}`,
    ratio: right / baselineRight,
    target: { atLeast: 1.01 },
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
