import { execFileSync, execSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '#settings';
import { Api } from '../support/api.js';
import { answer, GeminiStandIn } from '../support/gemini-stand-in.js';
import { SMALL_PDF, TEXT_PDF, TYPED } from '../support/samples.js';
import { freePort, hasRedis, scratchFolder, startPostgres, startRedis } from '../support/stores.js';
import { eventually } from '../support/suite.js';

const BIN = join(PACKAGE_ROOT, 'bin', 'biomapi.js');
let folder: string, port: number, api: Api;
let started: ChildProcess[] = [];

beforeEach(async () => {
  [folder, port] = [scratchFolder(), await freePort()];
  api = new Api(`http://127.0.0.1:${port}`);
});
afterEach(async () => {
  await Promise.all(started.map((child) => child.kill('SIGTERM') && once(child, 'exit')));
  started = [];
  rmSync(folder, { recursive: true });
});

function biomapi(command: string, env: object = {}) {
  const settings = { PORT: `${port}`, BIOMAPI_DATA_DIR: join(folder, 'my data'), ...env };
  const child = spawn(process.execPath, [BIN, command], { cwd: folder, env: settings, detached: true });
  const run = { child, output: '', closed: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (run.output += text));
  started.push(child);
  return run;
}

async function serve(env: object = {}) {
  const run = biomapi('serve', env);
  await eventually(() => expect(run.child.exitCode !== null || run.output.includes('Ctrl-C')).toBe(true));
  expect(run.output).toContain('is ready at');
  return run;
}

async function refusal(env: object, command = 'serve'): Promise<string> {
  const run = biomapi(command, env);
  expect((await run.closed)[0]).toBe(1);
  expect(run.output).not.toContain('    at ');
  return run.output;
}

/** The live processes below this one. */
function descendants(pid: number): { pid: number; command: string }[] {
  const all = processes();
  const below = (parent: number): typeof all =>
    all.filter(({ ppid }) => ppid === parent).flatMap((p) => [p, ...below(p.pid)]);
  return below(pid);
}

function processes() {
  const lines = String(execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,args=']))
    .trim()
    .split('\n');
  const rows = lines.map((line) => line.trim().split(/\s+/)).filter(([, , state]) => !state.startsWith('Z'));
  return rows.map(([pid, ppid, , ...args]) => ({ pid: +pid, ppid: +ppid, command: args.join(' ') }));
}

const allEnd = (tree: { pid: number }[]) =>
  eventually(() => expect(processes().filter(({ pid }) => tree.some((own) => own.pid === pid))).toEqual([]));

describe.skipIf(process.platform === 'win32')('biomapi serve', () => {
  it.each(['SIGINT', 'SIGKILL'] as const)(
    'prints a curl line that works, and keeps shares and quotas across %s',
    async (signal) => {
      const first = await serve();
      const curl = /^ +(curl .*)$/m.exec(first.output)![1];
      expect(JSON.parse(String(execSync(`${curl} -s --noproxy '*'`, { cwd: folder })))).toMatchObject(TEXT_PDF.truth);
      const shared = (await api.process(TYPED, { biompin: 'true' })).body;
      expect(statSync(join(folder, 'my data', 'secret')).mode & 0o077).toBe(0);

      const tree = descendants(first.child.pid!);
      expect(tree.some(({ command }) => command.includes('postgres'))).toBe(true);
      // To the whole group, as a terminal sends Ctrl-C.
      process.kill(-first.child.pid!, signal);
      expect(await once(first.child, 'exit')).toEqual(signal === 'SIGINT' ? [0, null] : [null, signal]);

      await serve();
      await allEnd(tree);
      expect((await api.retrieve(shared.biompin.pin)).body).toEqual(shared);
      expect((await api.used()).biomjson).toBe(2);
    },
  );

  it('starts after every one of its processes was killed, as in a power cut', async () => {
    const { child } = await serve();
    const shared = (await api.process(TYPED, { biompin: 'true' })).body;
    const tree = [{ pid: child.pid! }, ...descendants(child.pid!)];
    execSync(`kill -9 ${tree.map(({ pid }) => pid).join(' ')} || true`, { stdio: 'ignore' });
    await allEnd(tree);
    await serve();
    expect((await api.retrieve(shared.biompin.pin)).body).toEqual(shared);
  });

  it('restarts a part that dies', async () => {
    const run = await serve();
    for (const part of ['apps/worker', 'bin/postgres -D']) {
      process.kill(descendants(run.child.pid!).find(({ command }) => command.includes(part))!.pid, 'SIGKILL');
    }
    await eventually(() => expect(run.output).toMatch(/database stopped/));
    await eventually(
      async () => expect((await api.process(SMALL_PDF, { biompin: 'true' })).body.biompin).toBeTruthy(),
      100_000,
    );
  });

  it('says plainly what is in use or wrong, and leaves the running server alone', async () => {
    await serve();
    const other = { PORT: `${await freePort()}` };
    expect(await refusal({})).toContain(`Port ${port} is already in use`);
    expect(await refusal(other)).toMatch(/data folder .* is in use/);
    expect((await api.status()).status).toBe('operational');

    const elsewhere = { ...other, BIOMAPI_DATA_DIR: join(folder, 'other') };
    const deadUrl = `postgres://user:hunter2@127.0.0.1:${await freePort()}/db`;
    expect(await refusal({ ...elsewhere, DATABASE_URL: deadUrl })).toMatch(
      /^(?!.*hunter2)Cannot connect to Postgres.*DATABASE_URL/s,
    );
    expect(await refusal({ ...elsewhere, BIOMAPI_PLUGINS: './no-such-plugin.js' })).toContain('no-such-plugin.js');
    writeFileSync(join(folder, '.env'), 'WORKER_CONCURRENCY=many\n');
    expect(await refusal(elsewhere)).toMatch(/^WORKER_CONCURRENCY must be a whole number/);
  });

  it.skipIf(!hasRedis)("runs on the operator's own Postgres and Redis", async () => {
    const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
    const { child } = await serve({ DATABASE_URL: postgres.url, REDIS_URL: redis.url });
    expect((await api.process(SMALL_PDF, { biompin: 'true' })).body.biompin).toBeTruthy();
    expect(descendants(child.pid!).filter(({ command }) => command.includes('bin/postgres'))).toEqual([]);
    await redis.remove();
    await postgres.remove();
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });
});

it('makes a key whose hashed entry the server accepts', async () => {
  const output = String(execFileSync(process.execPath, [BIN, 'keys', 'new', 'clinic-a']));
  const [key, entry] = [/^biom_[\w-]{43}$/m, /^\{.*\}$/m].map((pattern) => pattern.exec(output)![0]);
  expect(entry).not.toContain(key);
  await serve({ API_KEYS_JSON: entry });
  expect((await api.request(`/api/v1/biom/usage?api_key=${key}`)).body.user_id).toBe('clinic-a');
});

it('tries Gemini on request, and says where its answer is wrong', async () => {
  const gemini = await GeminiStandIn.start();
  const wrong = structuredClone(TEXT_PDF.truth);
  wrong.data.left_eye.AL = 20;
  gemini.reply(answer(TEXT_PDF.truth), answer(wrong));
  const right = biomapi('try-gemini', gemini.env);
  expect([(await right.closed)[0], right.output]).toEqual([0, expect.stringContaining('28 of 28')]);
  expect(await refusal(gemini.env, 'try-gemini')).toContain('left_eye.AL: Gemini gave 20');
  expect(await refusal({}, 'try-gemini')).toContain('Set GEMINI_API_KEY');
  gemini.stop();
});
