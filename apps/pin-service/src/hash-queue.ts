import { availableParallelism } from 'node:os';
import { ServiceUnavailableException } from '@nestjs/common';
import { Turnstile } from '#service';

// Each hash takes 32 MiB and one of Node's four pool threads; one thread is left for name look-ups.
const AT_ONCE = Math.min(availableParallelism(), 3);
const MAX_WAITING = 128;

/** Bounds the hashes in flight, so that a flood waits or is refused instead of exhausting memory. */
export class HashQueue {
  readonly #hashing = new Turnstile(AT_ONCE);
  readonly #byName = new Map<string, Turnstile>();
  #load = 0;

  /** Work on one name lines up first, so that it cannot fill every place while it waits for that name's lock. */
  async run<Value>(name: string, work: () => Promise<Value>): Promise<Value> {
    if (this.#load >= AT_ONCE + MAX_WAITING) throw new ServiceUnavailableException();
    const line = this.#byName.get(name) ?? new Turnstile(1);
    this.#byName.set(name, line);
    this.#load++;
    try {
      return await line.run(() => this.#hashing.run(work));
    } finally {
      this.#load--;
      if (line.load === 0) this.#byName.delete(name);
    }
  }
}
