import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { ServiceMessage } from '#service';
import { PACKAGE_ROOT, SetupError, type Environment } from '#settings';
import { hasEnded } from './has-ended.js';

/** One of the apps, run as a cluster would run it: a process of its own, set up by its environment. */
export class ServiceProcess {
  #process?: ChildProcess;

  constructor(
    private readonly app: string,
    private readonly env: Environment,
  ) {}

  start(): Promise<ChildProcess> {
    const main = join(PACKAGE_ROOT, 'dist', 'apps', this.app, 'src', 'main.js');
    // In a process group of its own, so that Ctrl-C reaches only the supervisor, which stops things in order.
    const child = fork(main, { env: this.env, detached: process.platform !== 'win32', stdio: ['ignore', 1, 2, 'ipc'] });
    this.#process = child;
    return new Promise((resolve, reject) => {
      child.on('error', reject);
      child.once('exit', () => reject(new SetupError(`The ${this.app} stopped while it was starting.`)));
      child.once('message', (message: ServiceMessage) => {
        if (message.ready) resolve(child);
        else reject(new SetupError(message.reason));
      });
    });
  }

  async stop(): Promise<void> {
    const child = this.#process;
    if (!child || hasEnded(child)) return;
    const ended = once(child, 'exit');
    // Windows has no signal that a process can catch.
    if (process.platform === 'win32') child.send('stop');
    else child.kill('SIGTERM');
    await ended;
  }
}
