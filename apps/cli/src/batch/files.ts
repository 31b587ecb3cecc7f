import { mkdir, open, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import {
  BiomError,
  extensionOf,
  formatOf,
  HEAD_BYTES,
  isNamedAsJson,
  isWantedFromFolder,
  maxBytesFor,
  MIB,
} from '#biometry';
import { note } from '../terminal/output.js';
import { counted } from '../terminal/text.js';

const PRIVATE = 0o600;
const BY_NAME = new Intl.Collator('en', { numeric: true });

/** Replaces each folder by the files in and below it. A path that is no use stays, to fail by itself later. */
export async function expandFolders(
  paths: string[],
  isWanted: (path: string) => boolean | Promise<boolean>,
): Promise<string[]> {
  const files = new Map<string, string>();
  let passedOver = 0;
  const walk = async (folder: string): Promise<string[]> => {
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => null);
    if (!entries) return [folder];
    const found: string[][] = [];
    for (const entry of entries.sort((a, b) => BY_NAME.compare(a.name, b.name))) {
      if (entry.name.startsWith('.')) continue;
      if (entry.isDirectory()) found.push(await walk(join(folder, entry.name)));
      else if (await isWanted(join(folder, entry.name))) found.push([join(folder, entry.name)]);
      else passedOver++;
    }
    return found.flat();
  };
  for (const path of paths) {
    const found = await walk(path);
    for (const file of found.length > 0 ? found : [path]) if (!files.has(resolve(file))) files.set(resolve(file), file);
  }
  if (passedOver > 0) note(`Passed over ${counted(passedOver, 'file')} of other types.`);
  return [...files.values()];
}

/** What `read` and `process` take from a folder. */
export function isReportOrJson(path: string): Promise<boolean> {
  return isWantedFromFolder(basename(path), async () => {
    // Opening a pipe would wait for ever.
    if (!(await stat(path)).isFile()) return new Uint8Array();
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES)).finally(() => file.close());
    return buffer.subarray(0, bytesRead);
  });
}

/** Looks at the size first, so that a huge file is refused without being read. */
export async function readWithin(path: string, maxBytes: number): Promise<Buffer> {
  const facts = await stat(path);
  if (facts.isDirectory()) {
    await readdir(path);
    throw new BiomError('NO_FILE', 'This folder holds no file that this command takes.');
  }
  if (!facts.isFile()) throw new BiomError('NO_FILE', 'This is not an ordinary file. Save it as one first.');
  if (facts.size === 0) throw new BiomError('EMPTY_FILE', 'The file is empty. Save it again.');
  if (facts.size > maxBytes) {
    throw new BiomError('FILE_TOO_LARGE', `The file is over ${maxBytes / MIB} MiB. Split it, or save it smaller.`);
  }
  return readFile(path);
}

export async function readReportFile(path: string): Promise<{ name: string; bytes: Buffer }> {
  const name = basename(path);
  const bytes = await readWithin(path, maxBytesFor(extensionOf(name)));
  // Throws, so that what is no report is never sent to a server.
  if (!isNamedAsJson(name)) formatOf(bytes);
  return { name, bytes };
}

/** Never overwrites: `name.json` becomes `name-2.json`. Gives the path that was used. */
export async function writeNewFile(path: string, content: string | Uint8Array): Promise<string> {
  for (let copy = 1; ; copy++) {
    const free = copy === 1 ? path : path.replace(/\.\w+$|$/, `-${copy}$&`);
    try {
      await writeFile(free, content, { flag: 'wx', mode: PRIVATE });
      return free;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}

export async function overwriteFile(path: string, content: Uint8Array): Promise<string> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, content, { mode: PRIVATE });
  return path;
}
