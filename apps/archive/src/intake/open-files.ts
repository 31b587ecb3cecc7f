import { readdir, readFile, readlink } from 'node:fs/promises';
import { join } from 'node:path';

const WRITE_FLAGS = 0o3;

/** The files that some process has open for writing, as far as this user can see. Empty except on Linux. */
export async function filesBeingWritten(inFolder: string): Promise<Set<string>> {
  const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
  const open = new Set<string>();
  for (const pid of (await namesIn('/proc')).filter((name) => /^\d+$/.test(name))) {
    const descriptors = (await namesIn(join('/proc', pid, 'fd'))).map(async (descriptor) => {
      const path = await readlink(join('/proc', pid, 'fd', descriptor));
      if (!path.startsWith(inFolder)) return;
      const flags = /flags:\s*(\d+)/.exec(await readFile(join('/proc', pid, 'fdinfo', descriptor), 'utf8'))?.[1] ?? '0';
      if (parseInt(flags, 8) & WRITE_FLAGS) open.add(path);
    });
    await Promise.allSettled(descriptors);
  }
  return open;
}
