import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { build, type Rolldown } from 'vite';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '#settings';
import { SCAN, TEXT_PDF } from '../support/samples.js';
import { freePort, scratchFolder } from '../support/stores.js';
import { DEPENDENCIES, install, manifest, run, type Installed } from './installed.js';

const scratch = scratchFolder();
let installed: Installed;

beforeAll(async () => {
  // Under root, Postgres runs as another user, who must reach the data folder.
  chmodSync(scratch, 0o755);
  installed = await install(scratch);
});
afterAll(() => rmSync(scratch, { recursive: true }));

function write(name: string, text: string): string {
  writeFileSync(join(installed.project, name), text);
  return join(installed.project, name);
}

it('holds what runs, and nothing else', () => {
  const allowed =
    /^(bin\/|docs\/|samples\/|skills\/|dist\/(web|sdk)\/|dist\/(apps|libs)\/[\w-]+\/src\/|(package|openapi)\.json$|README\.md$|LICENSE$)/;
  expect(installed.files.filter((file) => !allowed.test(file))).toEqual([]);
  expect(installed.files).toEqual(
    expect.arrayContaining(['openapi.json', 'skills/biomapi/SKILL.md', 'dist/web/index.html']),
  );
});

it('imports only production dependencies, also where it does so lazily', () => {
  const imported = installed.files
    .filter((file) => /^dist\/(apps|libs)\/.*\.js$/.test(file))
    .flatMap((file) => ts.preProcessFile(readFileSync(join(installed.root, file), 'utf8')).importedFiles)
    .filter(({ fileName }) => !/^[.#]/.test(fileName) && !isBuiltin(fileName))
    .map(({ fileName }) => /^(@[^/]+\/)?[^/]+/.exec(fileName)![0]);
  expect(imported).toContain('marked');
  expect([...new Set(imported)].filter((name) => !DEPENDENCIES.includes(name))).toEqual([]);
});

it('serves, and reads a PDF and a scan for the imported SDK', async () => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const env = { PORT: String(port), BIOMAPI_DATA_DIR: join(scratch, 'data') };
  const server = spawn(process.execPath, [join(installed.root, manifest.bin.biomapi), 'serve'], {
    cwd: installed.project,
    env,
  });
  const ended = once(server, 'exit');
  onTestFinished(async () => void (server.kill('SIGINT'), await ended));
  let output = '';
  await new Promise<void>((resolve, reject) => {
    server.stdout.on('data', (text) => (output += text).includes(`ready at ${url}`) && resolve());
    server.stderr.on('data', (text) => (output += text));
    void ended.then(() => reject(new Error(output)));
  });

  const script = write(
    'use.js',
    `import { readFileSync } from 'node:fs';
     import { BiomApiClient } from 'biomapi-self-hosted';
     import 'biomapi-self-hosted/plugin';
     const client = new BiomApiClient({ baseUrl: '${url}' });
     const read = (name) =>
       client.runJob({ name, bytes: readFileSync('node_modules/biomapi-self-hosted/samples/' + name) }, { biompin: true });
     const [pdf, scan] = await Promise.all([read('${TEXT_PDF.name}'), read('${SCAN.name}')]);
     const zip = await client.export([pdf], { formats: ['xlsx'] });
     console.log(JSON.stringify({ shared: await client.retrieve(pdf.biompin.pin), scan, zip: zip.contentType }));`,
  );
  const { shared, scan, zip } = JSON.parse((await run(process.execPath, [script], { cwd: installed.project })).stdout);
  expect(shared.data).toMatchObject(TEXT_PDF.truth.data);
  expect(scan.data.right_eye.AL).toBe(SCAN.truth.data.right_eye.AL);
  expect(zip).toBe('application/zip');
  for (const path of ['/', '/docs/sdk', '/llms.txt', '/apidocs', '/openapi.json', '/static/js/biompin-sdk.js']) {
    expect((await fetch(url + path)).status, path).toBe(200);
  }
});

it.each([
  ['nodenext', 'nodenext'],
  ['esnext', 'bundler'],
])('gives tsc real types with module %s and resolution %s, without those of Node', async (module, moduleResolution) => {
  write(
    'typed.ts',
    `import { BiomApiClient, type BiomResult } from 'biomapi-self-hosted';
     import type { Plugin } from 'biomapi-self-hosted/plugin';
     const result: BiomResult = await new BiomApiClient({ baseUrl: '' }).process(new File([], 'a.pdf'));
     // @ts-expect-error: it may be null
     export const length: number = result.data.right_eye.AL;
     export const plugin: Plugin = {
       // @ts-expect-error: a word has no such key
       readers: [{ name: 'own', weigh: (page) => page.words[0].nothing, read: (_page, general) => general() }],
     };`,
  );
  const compilerOptions = {
    module,
    moduleResolution,
    target: 'es2022',
    strict: true,
    noEmit: true,
    types: [],
    skipDefaultLibCheck: true,
  };
  const config = write('tsconfig.json', JSON.stringify({ compilerOptions, files: ['typed.ts'] }));
  const tsc = join(PACKAGE_ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  const { stdout } = await run(process.execPath, [tsc, '-p', config]).catch((failure) => ({
    stdout: failure.stdout || String(failure),
  }));
  expect(stdout).toBe('');
});

it("bundles for a browser, and needs only a plain-HTTP page's globals", async () => {
  const entry = write(
    'page.js',
    `import { BiomApiClient } from 'biomapi-self-hosted';
     import 'biomapi-self-hosted/plugin';
     export const job = new BiomApiClient({ baseUrl: 'http://127.0.0.1' }).submit({ name: 'a.json', bytes: '{}' });`,
  );
  const [bundle] = (await build({
    configFile: false,
    root: installed.project,
    logLevel: 'error',
    build: { write: false, lib: { entry, name: 'page', formats: ['iife'] } },
  })) as Rolldown.RolldownOutput[];
  const globals = {
    ...{ URL, Blob, FormData, AbortController, TextDecoder, setTimeout, clearTimeout },
    crypto: { getRandomValues: (bytes: Uint8Array) => bytes },
    fetch: async () => Response.json({ id: 'job', status: 'queued' }),
  };
  expect(await runInNewContext(`${bundle!.output[0].code}; page.job`, globals)).toEqual({
    id: 'job',
    status: 'queued',
  });
});
