import { setTimeout as sleep } from 'node:timers/promises';
import { BiomError } from '#biometry';

export const LATE = Symbol('late');

/** Gives `LATE` once `ms` have passed. The work itself goes on. */
export async function within<Value>(ms: number, work: Promise<Value>): Promise<Value | typeof LATE> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<typeof LATE>((resolve) => (timer = setTimeout(resolve, Math.max(0, ms), LATE)));
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** For health checks: null if the work fails or is late. */
export async function probe<Value>(ms: number, work: Promise<Value>): Promise<Value | null> {
  const answer = await within(ms, work).catch(() => null);
  return answer === LATE ? null : answer;
}

const RESTART_MS = 10_000;
const RETRY_EVERY_MS = 200;

/** Repeats a step that is safe to repeat for as long as a restart of Redis or Postgres takes. A refusal is final. */
export async function persist<Value>(step: () => Promise<Value>, ms = RESTART_MS): Promise<Value> {
  const giveUpAt = Date.now() + ms;
  for (;;) {
    try {
      return await step();
    } catch (error) {
      if (error instanceof BiomError || Date.now() + RETRY_EVERY_MS >= giveUpAt) throw error;
      await sleep(RETRY_EVERY_MS);
    }
  }
}

/** Runs at most `size` tasks at once, the rest in order of arrival. */
export class Turnstile {
  #running = 0;
  readonly #waiting: (() => void)[] = [];

  constructor(private readonly size: number) {}

  /** Tasks running or waiting. */
  get load(): number {
    return this.#running + this.#waiting.length;
  }

  async run<Value>(task: () => Promise<Value>): Promise<Value> {
    if (this.#running < this.size) this.#running++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#running--;
    }
  }
}
