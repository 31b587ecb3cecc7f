import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { projectFile } from '../deploy/tools.js';
import type { Api } from '../support/api.js';
import type { Env } from '../support/cluster.js';
import { SMALL_PDF } from '../support/samples.js';
import { scratchFolder } from '../support/stores.js';

/** Runs the commands under a heading of docs/backup.md, as they stand there. */
export async function follow(heading: string, cwd: string, env: Env = {}): Promise<void> {
  const section = projectFile('docs/backup.md').split(`\n### ${heading}\n`)[1]?.split('\n#')[0];
  const commands = /```sh.*\n([^`]+)```/.exec(section ?? '')?.[1];
  if (!commands) throw new Error(`The manual has no commands under "${heading}".`);
  await promisify(execFile)('sh', ['-c', commands], { cwd, env: { PATH: process.env.PATH, ...env } });
}

export function folderForThisTest(): string {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A result with its PIN, made by way of the queue and a worker. */
export async function share(api: Api): Promise<any> {
  const { body } = await api.process(SMALL_PDF, { biompin: 'true' });
  expect(body).toMatchObject({ biompin: { pin: expect.any(String) } });
  return body;
}

export async function expectOpens(api: Api, shared: any): Promise<void> {
  expect((await api.retrieve(shared.biompin.pin)).body).toEqual(shared);
}
