import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { BiomError, parsePin, type BiomResult, type ParsedPin } from '#biometry';
import { newRun } from '#jobs';
import { QuotaExceeded, Quotas, type Payer } from '#quota';
import { SHARE_TIMEOUT_MS, ShareClient } from '#shares';
import type { Caller } from '../callers/caller.js';
import { inBackground, unlessBackendIsDown } from '../http/backend-outage.js';

const TRY_MS = SHARE_TIMEOUT_MS + 5000;
const NEXT_TURN_MS = 250;

@Injectable()
export class RetrieveService {
  constructor(
    private readonly quotas: Quotas,
    private readonly shares: ShareClient,
  ) {}

  async retrieve(caller: Caller, typed: string): Promise<BiomResult> {
    const pin = parsePin(typed);
    if (!pin) throw new BiomError('INVALID_PIN', 'A BiomPIN is two words and six digits, as in word-word-123456.');

    const slot = newRun();
    await unlessBackendIsDown(this.reserveMiss(caller.payer, slot));
    let result: BiomResult | null | undefined;
    try {
      result = await this.open(caller, pin, slot);
    } finally {
      const settle = result === null ? 'keep' : 'giveBack';
      await this.quotas[settle](caller.payer, 'pin_misses', slot).catch(() => undefined);
    }
    if (result) return result;
    throw new BiomError(
      'PIN_NOT_FOUND',
      'This BiomPIN is unknown, wrong, expired or destroyed. Check it before trying again: three wrong tries destroy a share.',
    );
  }

  private async open(caller: Caller, pin: ParsedPin, slot: string): Promise<BiomResult | null> {
    caller.showUsage('retrieve', await unlessBackendIsDown(this.quotas.charge(caller.payer, 'retrieve', slot)));
    try {
      return await this.shares.open(pin);
    } catch (error) {
      // Nothing was looked up.
      inBackground(this.quotas.giveBack(caller.payer, 'retrieve', slot));
      throw error;
    }
  }

  /**
   * Every try counts as a miss until it proves right, or a guesser could send all guesses at once.
   * A caller whose meter is full of tries still under way waits for a turn.
   */
  private async reserveMiss(payer: Payer, slot: string): Promise<void> {
    const giveUpAt = Date.now() + SHARE_TIMEOUT_MS;
    for (;;) {
      try {
        await this.quotas.reserve(payer, 'pin_misses', slot, Date.now() + TRY_MS);
        return;
      } catch (error) {
        const freesSoon = error instanceof QuotaExceeded && error.usage.resets_in_seconds * 1000 <= TRY_MS;
        if (!freesSoon || Date.now() > giveUpAt) throw error;
        await sleep(NEXT_TURN_MS * (0.5 + Math.random()));
      }
    }
  }
}
