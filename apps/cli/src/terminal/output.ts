// All that the client commands print goes through here, where it is made safe for a terminal.
import { printable, printableJson } from './text.js';

export interface OutputFlags {
  json?: boolean;
}

const STYLES = { heading: 1, bad: 31, good: 32, doubt: 33 } as const;
export type Line = string | { text: string; style: keyof typeof STYLES };

const ERASE_LINE = '\r\x1b[K';
const BAR_WIDTH = 24;

let progressBar = '';

const readerLeft = new AbortController();
/** Fires when nobody reads the output any more, as after `| head`. */
export const outputClosed: AbortSignal = readerLeft.signal;
process.stdout.on('error', () => readerLeft.abort());

function write(stream: NodeJS.WriteStream, lines: Line[]): void {
  const coloured = stream.isTTY && stream.hasColors();
  const rendered = lines.map((line) => {
    if (typeof line === 'string') return printable(line);
    return coloured ? `\x1b[${STYLES[line.style]}m${printable(line.text)}\x1b[0m` : printable(line.text);
  });
  if (progressBar) process.stderr.write(ERASE_LINE);
  stream.write(`${rendered.join('\n')}\n`);
  if (progressBar) process.stderr.write(progressBar);
}

export function wantsJson({ json }: OutputFlags): boolean {
  return json === true || !process.stdout.isTTY;
}

/** The answer: a table for a person, or one JSON line for a program. */
export function print(flags: OutputFlags, value: unknown, forPeople: () => Line[]): void {
  write(process.stdout, wantsJson(flags) ? [printableJson(value)] : forPeople());
}

/** Remarks go to standard error, which leaves the answer fit for a pipe. */
export function note(...lines: Line[]): void {
  write(process.stderr, lines);
}

export function showProgress(done: number, total: number): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  const filled = Math.floor((BAR_WIDTH * done) / total);
  progressBar = `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${done}/${total}`;
  process.stderr.write(ERASE_LINE + progressBar);
}

export function hideProgress(): void {
  if (progressBar) process.stderr.write(ERASE_LINE);
  progressBar = '';
}
