export interface WindowState {
  used: number;
  /** When the next slot drops out, in epoch milliseconds; null when none is held. */
  nextFreeAt: number | null;
}

export interface Claim {
  window: string;
  slot: string;
  limit: number;
  until: number;
  now: number;
}

/**
 * Exact sliding windows, shared by all replicas. A window is a set of slots, each held until a moment of its own.
 * A reservation is a slot held briefly, so one left by a crash frees itself. Every step is safe to repeat.
 */
export abstract class WindowStore {
  /** Atomically drops lapsed slots, and adds this one if there is room. A slot already there is granted as it is. */
  abstract claim(claim: Claim): Promise<WindowState & { granted: boolean }>;
  /** Holds a slot until a later moment. A slot that was given back stays gone. */
  abstract extend(window: string, slot: string, until: number): Promise<void>;
  abstract release(window: string, slot: string): Promise<void>;
  /** Forgets idle windows, where the store does not do so by itself. */
  abstract sweep(now: number): Promise<void>;

  async read(window: string, now: number): Promise<WindowState> {
    const { used, nextFreeAt } = await this.claim({ window, slot: '', limit: 0, until: now, now });
    return { used, nextFreeAt };
  }
}
