import { readdirSync, readFileSync } from 'node:fs';

// All from Linux's /proc.

const MS_PER_TICK = 10;

function read(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    // It has ended since it was listed.
    return '';
  }
}

/** The fields after the command's name, which may itself hold spaces. */
function statOf(pid: number): number[] {
  return read(pid, 'stat')
    .replace(/^.*\) /s, '')
    .split(' ')
    .map(Number);
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function treeOf(root: number): number[] {
  const pids = readdirSync('/proc').map(Number).filter(Boolean);
  const parents = new Map(pids.map((pid) => [pid, statOf(pid)[1]]));
  const below = (parent: number): number[] => [parent, ...pids.filter((p) => parents.get(p) === parent).flatMap(below)];
  return below(root);
}

/** User and system time, with that of children that have ended. */
export function cpuMsOf(pids: number[]): number {
  return sum(pids.flatMap((pid) => statOf(pid).slice(11, 15))) * MS_PER_TICK;
}

/** RSS counts a shared page in every process that maps it; PSS divides it among them. */
export function memoryOf(pids: number[], kind: 'Pss' | 'Rss'): number {
  const line = new RegExp(`^${kind}: +(\\d+) kB`, 'm');
  return sum(pids.map((pid) => Number(line.exec(read(pid, 'smaps_rollup'))?.[1] ?? 0))) * 1024;
}
