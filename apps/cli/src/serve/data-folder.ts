import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { SetupError } from '#settings';

const MAX_SOCKET_PATH_BYTES = 100;

export function defaultDataFolder(): string {
  if (process.platform === 'win32') return join(process.env.LOCALAPPDATA ?? homedir(), 'biomapi');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'biomapi');
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'biomapi');
}

/** The folder with the embedded database and the generated secret. One server at a time has it. */
export class DataFolder {
  private constructor(
    readonly path: string,
    readonly unlock: () => void,
  ) {}

  static async lock(given: string): Promise<DataFolder> {
    const path = resolve(given);
    try {
      mkdirSync(path, { recursive: true, mode: 0o700 });
      return new DataFolder(path, await holdLock(path));
    } catch (error) {
      if (error instanceof SetupError) throw error;
      const { code } = error as NodeJS.ErrnoException;
      throw new SetupError(
        `Cannot use the data folder ${path} (${code}). Set BIOMAPI_DATA_DIR to one you can write to.`,
      );
    }
  }

  /** Made on first use, and readable by this user alone. */
  secret(name: string): string {
    const file = join(this.path, name);
    if (!existsSync(file)) {
      writeFileSync(`${file}.new`, `${randomBytes(32).toString('base64url')}\n`, { mode: 0o600, flush: true });
      renameSync(`${file}.new`, file);
    }
    return readFileSync(file, 'utf8').trim();
  }
}

/** The lock is a listening socket, since the system ends that with its process, even after `kill -9`. */
async function holdLock(folder: string): Promise<() => void> {
  const address = lockAddress(folder);
  const inUse = new SetupError(
    `The data folder ${folder} is in use by another BiomAPI. Stop that one, or set BIOMAPI_DATA_DIR to another folder.`,
  );
  if (await answers(address)) throw inUse;
  if (process.platform !== 'win32') rmSync(address, { force: true });
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(address), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE' ? inUse : error;
  });
  return () => server.close();
}

function lockAddress(folder: string): string {
  const name = `biomapi-${createHash('sha256').update(realpathSync(folder)).digest('hex').slice(0, 16)}`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\${name}`;
  const inside = join(realpathSync(folder), 'lock');
  return Buffer.byteLength(inside) <= MAX_SOCKET_PATH_BYTES ? inside : join(tmpdir(), name);
}

async function answers(address: string): Promise<boolean> {
  const socket = connect(address);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
