import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  chownSync,
  closeSync,
  existsSync,
  lchownSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { SetupError } from '#settings';
import { freePort } from './free-port.js';
import { hasEnded } from './has-ended.js';
import { findPostgresBinaries, UNPRIVILEGED } from './postgres-binaries.js';

const USER = 'biomapi';
const START_TIMEOUT_MS = 120_000;
const POLL_MS = 25;
const IS_WINDOWS = process.platform === 'win32';
// "nobody" may be shut out of the folders above the data, such as root's home. These paths do not pass through them.
const THROUGH_PROC = UNPRIVILEGED !== null && process.platform === 'linux';
// Stops Postgres when our end of its standard input closes, which it does however this process ends.
const STOP_WITH_PARENT = 'exec 4<&0; (read _ <&4; kill -INT $$) >/dev/null 2>&1 & exec "$@"';

/** A private Postgres on loopback, from the binaries that npm installed. */
export class EmbeddedPostgres {
  readonly #binaries: string;
  readonly #data: string;
  #process?: ChildProcess;
  #port?: number;

  constructor(
    private readonly folder: string,
    private readonly password: string,
  ) {
    this.#binaries = findPostgresBinaries(folder);
    this.#data = join(folder, 'postgres');
  }

  get url(): string {
    return this.urlAt(this.#port!);
  }

  /** Starts again on the same port. Gives the process, so that its end can be noticed. */
  async start(): Promise<ChildProcess> {
    if (!existsSync(this.#data)) await this.initialise();
    await this.stopLeftover();
    takeOwnership(this.#data);
    this.#port ??= await freePort();

    const options = {
      port: this.#port,
      listen_addresses: '127.0.0.1',
      unix_socket_directories: '',
      shared_buffers: '32MB',
      // Finished jobs' sealed files linger in the write-ahead log, so it is kept short.
      max_wal_size: '256MB',
    };
    const flags = Object.entries(options).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
    const command = [join(this.#binaries, 'postgres'), '-D', pathTo(this.#data), ...flags];
    const [file = '', ...args] = IS_WINDOWS ? command : ['/bin/sh', '-c', STOP_WITH_PARENT, 'sh', ...command];
    const { child, output } = run(file, args, { cwd: this.#data, stdio: ['pipe', 'ignore', 'pipe'] });
    this.#process = child;

    const giveUpAt = Date.now() + START_TIMEOUT_MS;
    while ((await knock(this.url)) !== 'open') {
      if (hasEnded(child) || Date.now() > giveUpAt)
        throw new SetupError(`The embedded Postgres did not start:\n${output()}`);
      await sleep(POLL_MS);
    }
    return child;
  }

  async stop(): Promise<void> {
    if (!this.#process || hasEnded(this.#process)) return;
    const ended = once(this.#process, 'exit');
    if (IS_WINDOWS) run(join(this.#binaries, 'pg_ctl'), ['stop', '-D', this.#data, '-m', 'fast'], {});
    else this.#process.kill('SIGINT');
    await ended;
  }

  /** Made beside its place and then moved there, so that an interrupted first start leaves no half of a database. */
  private async initialise(): Promise<void> {
    const [draft, passwordFile] = [`${this.#data}.new`, join(this.folder, 'initdb-password')];
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft);
    takeOwnership(draft);
    writeFileSync(passwordFile, this.password, { mode: 0o600 });
    if (UNPRIVILEGED) chownSync(passwordFile, UNPRIVILEGED.uid, UNPRIVILEGED.gid);
    const descriptor = openSync(passwordFile, 'r');
    const access = ['-U', USER, '-A', 'scram-sha-256', `--pwfile=${THROUGH_PROC ? '/proc/self/fd/3' : passwordFile}`];
    const args = ['-D', pathTo(draft), '-E', 'UTF8', '--locale=C', ...access];
    const { child, output } = run(join(this.#binaries, 'initdb'), args, {
      cwd: draft,
      stdio: ['ignore', 'ignore', 'pipe', descriptor],
    });
    await new Promise((resolve) => child.once('close', resolve));
    closeSync(descriptor);
    rmSync(passwordFile);
    if (child.exitCode !== 0) throw new SetupError(`The embedded Postgres could not be set up:\n${output()}`);
    renameSync(draft, this.#data);
  }

  /** After `kill -9` the last Postgres may still be running or stopping; after a power cut its lock file remains. */
  private async stopLeftover(): Promise<void> {
    const lockFile = join(this.#data, 'postmaster.pid');
    const giveUpAt = Date.now() + START_TIMEOUT_MS;
    for (; Date.now() < giveUpAt; await sleep(POLL_MS)) {
      const [pid, , , port] = readOrEmpty(lockFile).split('\n');
      const state = port ? await knock(this.urlAt(Number(port))) : 'absent';
      if (state === 'absent') return rmSync(lockFile, { force: true });
      // It took our password, so the process id in the file is truly its own.
      if (state === 'open') interrupt(Number(pid));
    }
  }

  private urlAt(port: number): string {
    return `postgres://${USER}:${this.password}@127.0.0.1:${port}/postgres`;
  }
}

function pathTo(workingFolder: string): string {
  return THROUGH_PROC ? '/proc/self/cwd' : workingFolder;
}

/** In a process group of its own, so that Ctrl-C does not stop the database before the services. */
function run(file: string, args: string[], options: SpawnOptions): { child: ChildProcess; output: () => string } {
  const env = IS_WINDOWS ? process.env : { PATH: '/usr/bin:/bin' };
  const child = spawn(file, args, { ...options, ...UNPRIVILEGED, env, detached: true, windowsHide: true });
  let output = '';
  const keep = (text: unknown): void => void (output = `${output}${String(text)}`.slice(-2000));
  child.on('error', keep).stderr?.on('data', keep);
  return { child, output: () => output };
}

/** A folder restored from a backup may belong to another user, or be open to others; Postgres refuses both. */
function takeOwnership(folder: string): void {
  chmodSync(folder, 0o700);
  if (!UNPRIVILEGED || statSync(folder).uid === UNPRIVILEGED.uid) return;
  for (const name of [...readdirSync(folder, { recursive: true, encoding: 'utf8' }), '.']) {
    lchownSync(join(folder, name), UNPRIVILEGED.uid, UNPRIVILEGED.gid);
  }
}

async function knock(url: string): Promise<'open' | 'busy' | 'absent'> {
  const client = new pg.Client({ connectionString: url, ssl: false, connectionTimeoutMillis: 5000 }).on(
    'error',
    () => undefined,
  );
  try {
    await client.connect();
    await client.end();
    return 'open';
  } catch (error) {
    const STARTING_OR_STOPPING = '57P03';
    return (error as { code?: string }).code === STARTING_OR_STOPPING ? 'busy' : 'absent';
  }
}

function readOrEmpty(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

function interrupt(pid: number): void {
  try {
    process.kill(pid, 'SIGINT');
  } catch {
    // It has just stopped by itself.
  }
}
