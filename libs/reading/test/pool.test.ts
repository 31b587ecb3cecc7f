import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { drawObject, PDFDocument } from 'pdf-lib';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { BiomError } from '#biometry';
import { verify } from '#readers';
import { ReadingPool, type ReadingPoolOptions } from '#reading';

const folder = await mkdtemp(join(tmpdir(), 'reading-test-'));
const textPdf = await readFile('samples/iolmaster-500.pdf');
const scan = await readFile('samples/iolmaster-500-scan.jpg');
const PATIENTLY = { timeout: 60_000, interval: 100 };

/** Does what a page tells it to, in place of a decoder that a file drives out of control. */
const PUPPET = join(folder, 'puppet.mjs');
await writeFile(
  PUPPET,
  `export default { readers: [{ name: 'puppet', read: () => ({ values: [] }), weigh({ text }) {
    if (text.includes('crash')) process.kill(process.pid, 'SIGKILL');
    if (text.includes('grow')) for (const kept = []; ; ) kept.push(Buffer.alloc(2 ** 25, 1));
    if (text.includes('hoard')) (globalThis.kept ??= []).push(Buffer.alloc(450 * 2 ** 20, 1));
    if (text.includes('large')) {
      globalThis.large = Buffer.alloc(850 * 2 ** 20, 1);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    }
    if (text.includes('hang')) for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    if (text.includes('leak') && process.env.BIOMAPI_SECRET) process.exit(1);
    return null;
  } }] };`,
);

async function pdfSaying(text: string): Promise<Uint8Array> {
  const pdf = await PDFDocument.create();
  pdf.addPage().drawText(text, { x: 50, y: 500 });
  return pdf.save();
}

/** Forms that each draw the next ten times: a few kilobytes, and 10²⁰ things to draw. */
async function endlessPdf(): Promise<Uint8Array> {
  const pdf = await PDFDocument.create();
  const form = { Subtype: 'Form', BBox: [0, 0, 9, 9] };
  let inner = pdf.context.register(pdf.context.stream('0 0 1 1 re f', form));
  for (let depth = 0; depth < 20; depth++) {
    inner = pdf.context.register(
      pdf.context.stream('/X Do '.repeat(10), { ...form, Resources: { XObject: { X: inner } } }),
    );
  }
  const page = pdf.addPage();
  page.pushOperators(drawObject(page.node.newXObject('X', inner)));
  return pdf.save();
}

async function longScan(): Promise<Uint8Array> {
  const pdf = await PDFDocument.create();
  const image = await pdf.embedJpg(new Uint8Array(scan));
  for (let page = 0; page < 30; page++) pdf.addPage([585, 842]).drawImage(image, { width: 585, height: 842 });
  return pdf.save();
}

/** The living reading processes that descend from `parent`, or that are among `known`. */
function readersOf(parent: number, known: number[] = []): number[] {
  const rows = execFileSync('ps', ['-Aww', '-o', 'pid=,ppid=,args=']).toString().split('\n');
  const readers = rows
    .filter((row) => /dist.libs.(reading|pages).src.*(main|assistant)\.js/.test(row))
    .map((row) => row.trim().split(/\s+/, 2).map(Number) as [number, number]);
  const below = (id: number): number[] =>
    readers.filter(([, ppid]) => ppid === id).flatMap(([pid]) => [pid, ...below(pid)]);
  return [...below(parent), ...known.filter((id) => readers.some(([pid]) => pid === id))];
}

let pool: ReadingPool;
const open = (options: ReadingPoolOptions = { plugins: [PUPPET] }): ReadingPool => (pool = new ReadingPool(options));

async function expectRead(bytes: Uint8Array, sample: string): Promise<void> {
  const truth = JSON.parse(await readFile(`samples/${sample}.truth.json`, 'utf8'));
  const { right_eye, left_eye } = verify(await pool.read(bytes), null).data;
  expect([right_eye.AL, left_eye.AL]).toEqual([truth.data.right_eye.AL, truth.data.left_eye.AL]);
}

afterEach(async () => {
  vi.unstubAllEnvs();
  await pool.close();
});
afterAll(() => rm(folder, { recursive: true }));

describe('the reading pool', () => {
  it('prepares and reads a file', async () => {
    const { kind, parts } = await open().prepare(textPdf);
    expect([kind, parts[0]!.mimeType, textPdf.equals(parts[0]!.bytes)]).toEqual(['pdf', 'application/pdf', true]);
    await expectRead(textPdf, 'iolmaster-500');
  });

  it('reads a scan, and leaves no process behind when closed', async () => {
    open();
    await expectRead(scan, 'iolmaster-500-scan');
    const readers = readersOf(process.pid);
    expect(readers.length).toBeGreaterThan(1);
    await pool.close();
    await expect.poll(() => readersOf(process.pid, readers), PATIENTLY).toEqual([]);
    await expect(pool.read(textPdf)).rejects.toMatchObject({ code: 'SERVICE_UNAVAILABLE' });
  });

  it('passes on a refusal as it was made', async () => {
    const error = await open()
      .read(textPdf.subarray(0, 900))
      .catch((error: unknown) => error);
    expect(error).toBeInstanceOf(BiomError);
    expect(error).toMatchObject({ code: 'UNREADABLE_FILE', status: 400, message: expect.stringMatching(/cut off/) });
  });

  it.each([
    ['an endless PDF', endlessPdf, /too long|too much memory/],
    ['runaway memory', () => pdfSaying('grow'), /too much memory/],
    ['a crash', () => pdfSaying('crash'), /crashed/],
  ])('refuses %s, and reads the next file', async (_, make, cause) => {
    await expect(open().read(await make())).rejects.toMatchObject({
      code: 'UNREADABLE_FILE',
      message: expect.stringMatching(cause),
    });
    await expectRead(textPdf, 'iolmaster-500');
  });

  it('reads a large file that only the memory of earlier ones would crowd out', async () => {
    await open().read(await pdfSaying('hoard'));
    await expect(pool.read(await pdfSaying('large'))).resolves.toMatchObject({ reader: null });
  });

  it('reads other files while one is stuck, and ends its process on abort', async () => {
    await open().start();
    const [stuck] = readersOf(process.pid);
    const controller = new AbortController();
    const hanging = pool.read(await pdfSaying('hang'), { signal: controller.signal }).catch((error: unknown) => error);
    await expectRead(textPdf, 'iolmaster-500');
    controller.abort('no longer wanted');
    expect(await hanging).toBe('no longer wanted');
    await expect.poll(() => readersOf(process.pid), PATIENTLY).not.toContain(stuck);
    await expect(pool.prepare(textPdf, { signal: controller.signal })).rejects.toBe('no longer wanted');
  });

  it('reads a text PDF and an interactive scan before a batch of long scans has finished one', async () => {
    open({ size: 2 });
    const [long, controller] = [await longScan(), new AbortController()];
    let finished = 0;
    const batch = [1, 2, 3].map(() =>
      pool.read(long, { priority: 'batch', signal: controller.signal }).finally(() => finished++),
    );
    const outcomes = Promise.allSettled(batch);
    await expectRead(textPdf, 'iolmaster-500');
    await expectRead(scan, 'iolmaster-500-scan');
    expect(finished).toBe(0);
    controller.abort('enough');
    expect(await outcomes).toEqual(Array(3).fill({ status: 'rejected', reason: 'enough' }));
  });

  it('keeps secrets from its processes', async () => {
    vi.stubEnv('BIOMAPI_SECRET', 'secret');
    expect(await open().read(await pdfSaying('leak'))).toMatchObject({ reader: null });
  });

  it('says which plug-in cannot be loaded, and why', async () => {
    await expect(open({ plugins: ['no-such-plugin'] }).start()).rejects.toThrow(/"no-such-plugin".*Cannot find/);
    await writeFile(join(folder, 'empty.mjs'), 'export const readers = [];');
    await expect(open({ plugins: [join(folder, 'empty.mjs')] }).read(textPdf)).rejects.toThrow(
      /empty.mjs.*default export/,
    );
  });

  it('finds a plug-in package from the working directory, outlives Ctrl-C, and dies with a killed parent', async () => {
    open();
    const home = join(folder, 'node_modules', 'puppet');
    await mkdir(home, { recursive: true });
    await writeFile(join(home, 'package.json'), JSON.stringify({ type: 'module', exports: { import: './index.js' } }));
    await writeFile(join(home, 'index.js'), await readFile(PUPPET));
    await writeFile(join(folder, 'hang.pdf'), await pdfSaying('hang'));
    const script = `
      import { readFileSync } from 'node:fs';
      import { ReadingPool } from '${pathToFileURL(resolve('dist/libs/reading/src/index.js')).href}';
      process.on('SIGINT', () => console.log('interrupted'));
      const pool = new ReadingPool({ plugins: ['puppet'] });
      await pool.start();
      pool.read(readFileSync('hang.pdf'));
      console.log('started');`;
    const parent = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: folder, detached: true });
    await once(parent.stdout, 'data');
    const readers = readersOf(parent.pid!);
    process.kill(-parent.pid!, 'SIGINT');
    await once(parent.stdout, 'data');
    const survivors = readersOf(parent.pid!);
    parent.kill('SIGKILL');
    expect([readers.length, survivors]).toEqual([1, readers]);
    await expect.poll(() => readersOf(parent.pid!, readers), PATIENTLY).toEqual([]);
  });
});
