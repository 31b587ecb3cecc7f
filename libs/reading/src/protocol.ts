import type { ErrorBody } from '#biometry';
import type { PreparedFile } from '#pages';
import type { LocalReading } from '#readers';

export interface Task {
  /** `read-exact` stops where OCR would begin. */
  work: 'prepare' | 'read-exact' | 'read';
  bytes: Uint8Array;
}

/** `alone`: the lane has no other work, so the task may take a second core. */
export type Order = Task & { alone: boolean };

export type Result = PreparedFile | LocalReading | 'needs-ocr';

export type Message =
  | { type: 'ready' }
  | { type: 'progress' }
  /** A `spent` child must not be given another task. */
  | { type: 'done'; result: Result; spent: boolean }
  | { type: 'failed'; error: ErrorBody; spent: boolean };

/** A child that its watchdog ends cannot send a message, so the watchdog writes the reason to this descriptor. */
export const LAST_WORDS_FD = 4;
export type LastWords = 'time' | 'memory';
