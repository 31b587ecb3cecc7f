import { fork, type ChildProcess } from 'node:child_process';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Request } from './assistant.js';
import { loadNetworks, type Networks } from './networks.js';

interface Job {
  request: Request;
  resolve(answer: unknown): void;
  reject(error: unknown): void;
}

/** Enough to keep the assistant busy while this process is held by a job of its own. */
const SENT_AHEAD = { detect: 2, recognise: 4 };

/**
 * Shares the networks' work with a second process, since the runtime loads only once in a process and holds its
 * thread. The answers are the same either way, so work goes on here while the assistant starts, or if it dies.
 */
class TwoCores implements Networks {
  private readonly waiting: Job[] = [];
  private readonly sent: Job[] = [];
  private assistant?: ChildProcess;
  private ready = false;
  private working = false;

  detect: Networks['detect'] = (input) => this.run({ network: 'detect', input });
  recognise: Networks['recognise'] = (input) => this.run({ network: 'recognise', input });

  private run<Answer>(request: Request): Promise<Answer> {
    this.assistant ??= this.startAssistant();
    return new Promise((resolve, reject) => {
      this.waiting.push({ request, resolve, reject });
      this.send();
      void this.work();
    });
  }

  private startAssistant(): ChildProcess {
    const assistant = fork(new URL('./assistant.js', import.meta.url), {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    assistant.on('message', (answer) => {
      if (this.ready) this.sent.shift()?.resolve(answer);
      this.ready = true;
      this.send();
    });
    assistant.on('error', () => assistant.kill('SIGKILL'));
    assistant.on('exit', () => {
      if (this.ready) this.assistant = undefined;
      this.ready = false;
      this.waiting.unshift(...this.sent.splice(0));
      void this.work();
    });
    return assistant;
  }

  private send(): void {
    // Towards the end it gets no more than its share.
    const mayTake = (job?: Job): job is Job =>
      !!job && this.sent.length < Math.min(SENT_AHEAD[job.request.network], this.waiting.length);
    while (this.ready && mayTake(this.waiting[0])) {
      const job = this.waiting.shift()!;
      this.sent.push(job);
      this.assistant?.send(job.request);
    }
  }

  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    while (this.waiting.length > 0) {
      await nextTurn();
      const job = this.waiting.shift();
      try {
        job?.resolve(await (await loadNetworks())[job.request.network](job.request.input));
      } catch (error) {
        job?.reject(error);
      }
    }
    this.working = false;
  }
}

export const onTwoCores: Networks = new TwoCores();
