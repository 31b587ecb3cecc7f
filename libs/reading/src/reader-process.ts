import { fork, type ChildProcess } from 'node:child_process';
import { createRequire } from 'node:module';
import { getPriority, setPriority } from 'node:os';
import { dirname, join } from 'node:path';
import { BiomError } from '#biometry';
import { LAST_WORDS_FD, type Message, type Order, type Result } from './protocol.js';

/** For a child that waits without computing, which its watchdog cannot see. */
const SILENCE_MS = 180_000;
/** All else in the environment may be a secret. */
const PASSED_VARIABLES = ['LANG', 'TZ', 'SystemRoot'];

const ADVICE = 'Export it again, or print it to a new PDF.';
const CAUSES: Record<string, string> = {
  time: 'This file takes too long to decode: it is damaged or far too complex.',
  memory: 'This file takes too much memory to decode: it is damaged or far too complex.',
};

function lowerPriority(pid: number): void {
  try {
    setPriority(pid, getPriority() + 5);
  } catch {
    // It has ended already, or there is no lower priority.
  }
}

/** One child process, which does one task at a time. */
export class ReaderProcess {
  readonly ready: Promise<unknown>;
  readonly ended: Promise<void>;
  usable = true;
  private readonly child: ChildProcess;
  private waiting?: { resolve: (result?: Result) => void; reject: (error: Error) => void; silence: NodeJS.Timeout };
  private started = false;
  private tasks = 0;
  private lastWords = '';

  /** One that `givesWay` only speeds up a burst, and must not take the cores from the services that are answering. */
  constructor(plugins: string[], givesWay = false) {
    const main = join(dirname(createRequire(import.meta.url).resolve('#reading')), 'child', 'main.js');
    this.child = fork(main, plugins, {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc', 'pipe'],
      // In a process group of its own, out of reach of the terminal's Ctrl-C.
      // Linux ignores priorities between sessions, so one that gives way stays in ours, and ignores the signal.
      detached: !givesWay,
      env: { ...Object.fromEntries(PASSED_VARIABLES.map((name) => [name, process.env[name]])), MALLOC_ARENA_MAX: '2' },
      execArgv: ['--experimental-import-meta-resolve', '--min-semi-space-size=16', '--max-semi-space-size=16'],
    });
    if (givesWay && this.child.pid) lowerPriority(this.child.pid);
    this.ready = this.nextAnswer();
    this.child.stdio[LAST_WORDS_FD]?.on('data', (words: Buffer) => (this.lastWords = words.toString()));
    this.child.on('message', (message: Message) => this.receive(message));
    this.child.on('error', () => this.kill());
    this.ended = new Promise((resolve) => {
      this.child.once('close', () => {
        this.usable = false;
        this.takeWaiting()?.reject(this.causeOfDeath());
        resolve();
      });
    });
  }

  async run(order: Order): Promise<Result> {
    await this.ready;
    if (!this.usable) throw unavailable();
    this.tasks++;
    const answer = this.nextAnswer();
    this.child.send(order);
    return (await answer)!;
  }

  /** It ran out of memory, some of which earlier files had taken. */
  get wasCrowded(): boolean {
    return this.lastWords === 'memory' && this.tasks > 1;
  }

  kill(): void {
    this.usable = false;
    this.child.kill('SIGKILL');
  }

  private nextAnswer(): Promise<Result | undefined> {
    return new Promise((resolve, reject) => {
      const silence = setTimeout(() => {
        this.lastWords = 'time';
        this.kill();
      }, SILENCE_MS);
      this.waiting = { resolve, reject, silence };
    });
  }

  private takeWaiting(): typeof this.waiting {
    const { waiting } = this;
    clearTimeout(waiting?.silence);
    this.waiting = undefined;
    return waiting;
  }

  private receive(message: Message): void {
    if (message.type === 'progress') {
      this.waiting?.silence.refresh();
    } else if (message.type === 'ready') {
      this.started = true;
      this.takeWaiting()?.resolve();
    } else {
      if (message.spent || !this.started) this.kill();
      if (message.type === 'done') this.takeWaiting()?.resolve(message.result);
      else this.takeWaiting()?.reject(new BiomError(message.error.code, message.error.message, message.error));
    }
  }

  private causeOfDeath(): BiomError {
    if (!this.started) return unavailable();
    return new BiomError('UNREADABLE_FILE', `${CAUSES[this.lastWords] ?? 'This file crashed its decoder.'} ${ADVICE}`);
  }
}

export function unavailable(): BiomError {
  return new BiomError('SERVICE_UNAVAILABLE', 'The process that reads reports is not running. Try again shortly.');
}
