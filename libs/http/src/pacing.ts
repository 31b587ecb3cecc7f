import type { Server, Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Turnstile } from '#service';

const BODIES_A_TURN = 4;
const MAX_WAIT_MS = 500;

/**
 * Node accepts one connection in each turn of its event loop. If every turn also took in an upload, a health check
 * would wait behind a whole burst of them. So uploads let waiting connections in first, and then start a few at a time.
 */
export class Pacing {
  readonly #turnstile = new Turnstile(BODIES_A_TURN);
  #isCounting = false;
  #accepted = 0;

  waitForTurn(socket: Socket & { server?: Server }): Promise<void> {
    if (!this.#isCounting) socket.server?.on('connection', () => this.#accepted++);
    this.#isCounting = true;
    const giveUpAt = Date.now() + MAX_WAIT_MS;
    return this.#turnstile.run(async () => {
      // This turn may have had its connection already.
      await nextTurn();
      let seen: number;
      do {
        seen = this.#accepted;
        await nextTurn();
      } while (this.#accepted > seen && Date.now() < giveUpAt);
    });
  }
}
