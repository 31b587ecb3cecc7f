import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseEnv } from 'node:util';

export function configPath(): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'biomapi', 'config');
}

function configLines(): string[] {
  try {
    const bytes = readFileSync(configPath());
    // Windows PowerShell writes UTF-16; the decoder drops a byte-order mark.
    const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
    return text.split(/\r\n?|\n/).map((line) => line.trim());
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw error;
  }
}

// A line at a time, since Node 20 would run a line without `=` into the next.
function parseLine(line: string): Record<string, string | undefined> {
  return line.startsWith('#') ? {} : parseEnv(line);
}

export function readConfig(): Record<string, string | undefined> {
  return Object.fromEntries(configLines().flatMap((line) => Object.entries(parseLine(line))));
}

/** An empty value removes its line. Comments and other tools' lines stay. */
export function updateConfig(changes: Record<string, string>): void {
  const kept = configLines().filter((line) => line && !Object.keys(parseLine(line)).some((name) => name in changes));
  const added = Object.entries(changes).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
  const path = configPath();
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  // A new file takes the old one's place, so that a key is never in one that others may read.
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, [...kept, ...added, ''].join('\n'), { mode: 0o600, flag: 'wx' });
  renameSync(draft, path);
}
