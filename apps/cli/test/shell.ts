import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '#settings';
import { scratchFolder } from '../../../test/support/stores.js';

const BIN = join(PACKAGE_ROOT, 'bin', 'biomapi.js');

/** The `script` of util-linux gives a command a real terminal. */
export const hasTerminal = /util-linux/.test(String(spawnSync('script', ['--version']).stdout));
if (!hasTerminal) console.warn('SKIPPED: the command on a terminal. Install util-linux to run it.');

export interface Run {
  code: number | null;
  stdout: string;
  stderr: string;
  /** Standard output, as JSON lines. */
  readonly lines: any[];
}

/** The real command, in an empty folder that is also its home, with none of the developer's variables. */
export class Shell {
  readonly folder = scratchFolder();

  constructor(readonly env: Record<string, string | undefined> = {}) {
    onTestFinished(() => rmSync(this.folder, { recursive: true }));
  }

  write(name: string, content: Uint8Array | string): string {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), content);
    return name;
  }

  read(name: string): string {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  start(args: string[], input = ''): Promise<Run> & { child: ChildProcess } {
    return this.spawn(process.execPath, [BIN, ...args], input);
  }

  run(...args: string[]): Promise<Run> {
    return this.start(args);
  }

  /** Both streams arrive as `stdout`. */
  onTerminal(...args: string[]): Promise<Run> {
    const command = [process.execPath, BIN, ...args].map((word) => `'${word}'`).join(' ');
    return this.spawn('script', ['--quiet', '--return', '--command', command, '/dev/null'], null);
  }

  private spawn(program: string, args: string[], input: string | null): Promise<Run> & { child: ChildProcess } {
    const env = { PATH: process.env.PATH, HOME: this.folder, TERM: 'xterm', ...this.env };
    const child = spawn(program, args, { cwd: this.folder, env });
    if (input !== null) child.stdin.end(input);
    let [stdout, stderr] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
    const ended = once(child, 'close').then(([code]) => ({
      code,
      stdout,
      stderr,
      get lines() {
        return stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
      },
    }));
    return Object.assign(ended, { child });
  }
}
