import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { UNPRIVILEGED } from '../../apps/cli/src/serve/postgres-binaries.js';
import { freePort } from '../support/stores.js';
import { folderForThisTest } from './manual.js';

// Debian keeps the server's programs off the PATH.
const DEBIAN = '/usr/lib/postgresql';
const newest = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort().at(-1) : undefined;

export function systemProgram(name: string): string {
  return newest ? join(DEBIAN, newest, 'bin', name) : name;
}

/** An empty server of the system's own version: its pg_dump may be too old for the embedded one. Gives its URL. */
export async function startOwnPostgres(): Promise<string> {
  const [folder, port] = [folderForThisTest(), await freePort()];
  if (UNPRIVILEGED) chownSync(folder, UNPRIVILEGED.uid, UNPRIVILEGED.gid);
  const run = (program: string, ...args: string[]): void =>
    void execFileSync(systemProgram(program), ['-D', 'data', ...args], { cwd: folder, ...UNPRIVILEGED });
  run('initdb', '-U', 'operator', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync');
  run('pg_ctl', 'start', '-l', 'log', '-o', `-h 127.0.0.1 -p ${port} -k ''`);
  onTestFinished(() => run('pg_ctl', 'stop', '-m', 'immediate'));
  return `postgres://operator@127.0.0.1:${port}/postgres`;
}
