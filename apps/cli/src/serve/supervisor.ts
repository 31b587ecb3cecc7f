import type { ChildProcess } from 'node:child_process';

export interface Part {
  start(): Promise<ChildProcess>;
  stop(): Promise<void>;
}

const RESTART_DELAY_MS = 1000;

/** Keeps the parts running, and stops them in the reverse of the order they were given in. */
export class Supervisor {
  readonly #parts: Part[] = [];
  #stopped?: Promise<void>;

  get isStopping(): boolean {
    return this.#stopped !== undefined;
  }

  async run(name: string, part: Part): Promise<void> {
    if (this.isStopping) return;
    this.#parts.unshift(part);
    await this.launch(name, part);
  }

  stop(): Promise<void> {
    return (this.#stopped ??= this.#parts.reduce((before, part) => before.then(() => part.stop()), Promise.resolve()));
  }

  private async launch(name: string, part: Part): Promise<void> {
    (await part.start()).once('exit', () => this.restart(name, part, `The ${name} stopped.`));
  }

  private restart(name: string, part: Part, why: string): void {
    if (this.isStopping) return;
    console.error(`${why} Starting it again.`);
    setTimeout(() => {
      if (!this.isStopping) this.launch(name, part).catch((error: Error) => this.restart(name, part, error.message));
    }, RESTART_DELAY_MS);
  }
}
