import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { newApiKey } from '#settings';
import { Api } from '../../../test/support/api.js';
import { Cluster } from '../../../test/support/cluster.js';
import { GeminiStandIn, INVALID_KEY, SILENCE } from '../../../test/support/gemini-stand-in.js';
import { SMALL_PDF, TEXT_PDF, TYPED } from '../../../test/support/samples.js';
import { freePort } from '../../../test/support/stores.js';
import { Shell } from './shell.js';

const KEYS = { flag: newApiKey(), environment: newApiKey(), file: newApiKey() };

let [cluster, gemini, api] = [] as unknown as [Cluster, GeminiStandIn, Api];
beforeAll(async () => {
  gemini = await GeminiStandIn.start();
  const users = Object.fromEntries(Object.entries(KEYS).map(([user_id, key]) => [key, { user_id }]));
  cluster = await Cluster.start({
    env: {
      GEMINI_BASE_URL: gemini.url,
      API_KEYS_JSON: JSON.stringify(users),
      CALCULATOR_URL: 'https://calculator.example/?pin={pin}',
    },
  });
  api = new Api(cluster.url);
});
afterAll(async () => (gemini?.stop(), await cluster?.stop()));

const newShell = (): Shell => new Shell({ BIOMAPI_URL: cluster.url });
const newPin = async (): Promise<string> => (await api.process(TYPED, { biompin: 'true' })).body.biompin.pin;
const firstColumn = (csv: string): string[] =>
  csv
    .trim()
    .split('\r\n')
    .slice(1)
    .map((row) => row.split(',')[0]!);

describe('process', () => {
  it('makes a PIN and its links, and agrees with `read`', async () => {
    const shell = newShell();
    const file = shell.write('Müller 1.pdf', TEXT_PDF.bytes);
    const [sent, local] = [await shell.run('process', file), await shell.run('read', file)];
    const [{ result, link, calculator_link }] = sent.lines;
    expect(result.data).toMatchObject(TEXT_PDF.truth.data);
    expect(link).toBe(`${cluster.url}/pin/${result.biompin.pin}`);
    expect(calculator_link).toBe(`https://calculator.example/?pin=${result.biompin.pin}`);
    expect(local.lines[0].result.metadata.verification).toEqual(result.metadata.verification);
    expect([sent.code, sent.stderr]).toEqual([local.code, '']);
    expect((await shell.run('retrieve', link)).lines[0].result).toEqual(result);
  });

  it('does a folder without PINs, and reports the file that fails', async () => {
    const shell = newShell();
    for (let copy = 0; copy < 12; copy++) shell.write(`in/${copy}.pdf`, SMALL_PDF.bytes);
    shell.write('in/broken.pdf', 'no PDF');
    const { code, lines, stderr } = await shell.run('process', 'in', '--no-pin', '--concurrency', '12');
    expect(lines.filter(({ result }) => result?.biompin === null)).toHaveLength(12);
    expect(stderr).toMatch(/^in\/broken\.pdf: .*\n12 [a-z ]+, 1 failed\.\n$/);
    expect(code).toBe(1);
  });

  it('says when files go to Google, sends a few at a time, and cancels them on Ctrl-C', async () => {
    gemini.reply(SILENCE);
    const shell = new Shell({ BIOMAPI_URL: cluster.url, GEMINI_API_KEY: 'own-key' });
    for (let copy = 0; copy < 5; copy++) shell.write(`in/${copy}.pdf`, SMALL_PDF.bytes);
    expect((await shell.run('process', 'in/0.pdf', '--engine', 'local')).stderr).toBe('');
    expect(gemini.calls).toHaveLength(0);

    const running = shell.start(['process', 'in', '--concurrency', '2']);
    await expect.poll(() => gemini.calls.length, { timeout: 60_000 }).toBe(2);
    expect((await api.used()).biomai_byok).toBe(2);
    running.child.kill('SIGINT');
    expect(await running).toMatchObject({
      code: 130,
      stderr: expect.stringMatching(/go to Google.*Stopped after 0 of 5/s),
    });
    expect((await api.used()).biomai_byok).toBe(0);
  });

  it('says so when no server answers', async () => {
    const shell = newShell();
    const url = `http://127.0.0.1:${await freePort()}`;
    const run = await shell.run('process', shell.write('a.pdf', SMALL_PDF.bytes), '--url', url);
    expect(run).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(`No answer from ${url}`) });
  });
});

describe('retrieve', () => {
  it('spends one try on a wrong PIN, however often it is given', async () => {
    const [shell, pin] = [newShell(), await newPin()];
    const wrong = pin.replace(/\d$/, (digit) => String((Number(digit) + 1) % 10));
    const spellings = [wrong, wrong.toUpperCase(), `${cluster.url}/pin/${wrong}`];
    const { code, lines } = await shell.run('retrieve', ...spellings);
    expect([code, lines.map(({ error }) => error.code)]).toEqual([1, ['PIN_NOT_FOUND']]);
    expect((await shell.run('csv', ...spellings)).code).toBe(1);
    expect((await shell.run('retrieve', ...pin.split('-'))).lines[0].result.data).toMatchObject(TEXT_PDF.truth.data);
  });
});

describe('csv and export', () => {
  it('take PINs, saved results and JSON lines, also as Windows saves them', async () => {
    const [shell, pin] = [newShell(), await newPin()];
    const printed = await shell.run(
      'process',
      shell.write('a.pdf', SMALL_PDF.bytes),
      shell.write('b.json', TYPED.bytes),
    );
    const saved = JSON.stringify(printed.lines[0].result, null, 2).replaceAll('\n', '\r\n');
    shell.write('saved/one.json', `\ufeff${saved}`);
    shell.write('saved/lines.jsonl', Buffer.from(`\ufeff${printed.stdout.replaceAll('\n', '\r\n')}`, 'utf16le'));

    const { code, lines, stderr } = await shell.run('csv', 'saved', pin);
    expect(lines).toMatchObject([{ file: 'biometry_export.csv', reports: 4, left_out: 0 }]);
    const csv = shell.read('biometry_export.csv');
    const fromPin = `biomapi-${TEXT_PDF.truth.data.patient.id}-iolmaster700.json`;
    expect(new Set(firstColumn(csv))).toEqual(new Set(['a.pdf', 'b.json', 'one.json', fromPin]));
    for (const { result } of printed.lines) expect(csv).toContain(result.biompin.pin);
    expect([code, stderr]).toEqual([3, expect.stringContaining('Needs review: b.json')]);

    await shell.start(['export', '-', '--formats', 'xlsx', '-o', 'out.zip'], printed.stdout);
    expect(Object.keys(unzipSync(readFileSync(join(shell.folder, 'out.zip'))))).toEqual([
      expect.stringMatching(/\.xlsx$/),
    ]);
  });

  it('leave out what is wrong, by name, and never try a file name as a PIN', async () => {
    const shell = newShell();
    const twice = String(TYPED.bytes).replace('"AL":', '"AL":22,"AL":');
    const sources = [shell.write('good.json', TYPED.bytes), shell.write('twice.json', twice), 'biomapi-ab-123456.json'];
    const before = await api.used();
    const { code, stdout, stderr } = await shell.run('csv', ...sources, '-o', '-');
    expect([code, firstColumn(stdout)]).toEqual([1, ['good.json', 'good.json']]);
    expect(stderr).toMatch(/Left out twice\.json: .*AL.*\nLeft out biomapi-ab-123456\.json: There is no such file/);
    expect((await api.used()).retrieve).toBe(before.retrieve);

    expect((await shell.run('export', 'twice.json')).code).toBe(1);
    expect(readdirSync(shell.folder).sort()).toEqual(['good.json', 'twice.json']);
  });
});

describe('usage and status', () => {
  it('prefer a flag to a variable, and a variable to the file', async () => {
    const shell = new Shell();
    expect((await shell.run('configure', '--url', `${cluster.url}/`, '--key', KEYS.file)).code).toBe(0);
    const user = async (...flags: string[]): Promise<string> => (await shell.run('usage', ...flags)).lines[0].user_id;
    expect(await user()).toBe('file');
    shell.env.BIOMAPI_KEY = KEYS.environment;
    expect([await user(), await user('--key', KEYS.flag), await user('--key', '')]).toEqual([
      'environment',
      'flag',
      null,
    ]);
  });

  it('fail on a key that is not valid', async () => {
    gemini.keyCheckReply = INVALID_KEY;
    const shell = newShell();
    expect((await shell.run('usage', '--key', 'wrong')).code).toBe(1);
    expect((await shell.run('usage', '--gemini-key', 'wrong')).code).toBe(0);
    const { code, lines } = await shell.run('usage', '--gemini-key', 'wrong', '--validate');
    expect([code, lines[0].keys.gemini.valid]).toEqual([1, false]);
  });

  it("load none of the server's dependencies", async () => {
    const shell = new Shell({ BIOMAPI_URL: cluster.url, NODE_DEBUG: 'esm' });
    const { code, lines, stderr } = await shell.run('status');
    expect([code, lines[0].status]).toEqual([0, 'operational']);
    expect(new Set(stderr.match(/(?<=node_modules\/)[\w@-]+/g))).toEqual(new Set(['commander']));
  });
});
