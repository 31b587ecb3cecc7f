import { randomInt } from 'node:crypto';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { PIN_DIGITS } from '#biometry';
import type { Secret } from '#sealing';

/** With three quarters of all names taken, every one of these is taken once in 10,000 times. */
export const NAME_CANDIDATES = 32;

/** Chosen by the caller, so that it can be sealed with a job before the share exists. The first free name is used. */
export interface PinDraft {
  names: string[];
  digits: string;
}

export interface CreateShare extends PinDraft {
  /** Asking again with the same origin gives the same share. */
  origin: string;
  content: string;
}

export interface ShareReceipt {
  name: string;
  expires_at: string;
  db_id: string;
}

export interface OpenedShare extends ShareReceipt {
  content: string;
}

export interface ShareStatus {
  db_id: string;
  records: number;
}

export function draftPin(): PinDraft {
  const word = (): string => wordlist[randomInt(wordlist.length)]!;
  return {
    names: Array.from({ length: NAME_CANDIDATES }, () => `${word()}-${word()}`),
    digits: String(randomInt(10 ** PIN_DIGITS)).padStart(PIN_DIGITS, '0'),
  };
}

/** How gateways and workers prove who they are to the pin-service. */
export function authorizationFor(secret: Secret): string {
  return `Bearer ${secret.key('pin-service-token').toString('base64url')}`;
}
