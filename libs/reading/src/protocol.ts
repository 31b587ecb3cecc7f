import type { ErrorBody } from '#biometry';
import type { PreparedFile } from '#pages';
import type { Explanation, LocalReading } from '#readers';

export interface Task {
  /** `read-exact` stops where OCR would begin. */
  work: 'prepare' | 'thumbnail' | 'read-exact' | 'read';
  /** What to give besides the reading: the text of every page, or how it was understood. */
  with?: 'text' | 'explanation';
  bytes: Uint8Array;
}

/** `alone`: the lane has no other work, so the task may take a second core. */
export type Order = Task & { alone: boolean };

export interface Survey {
  pageCount: number;
  text: string;
  /** The first date in the text that can mean only one day, and is not in the future. */
  date: string | null;
  /** A refusal, such as two patients in one file, does not cost the text. */
  biometry: LocalReading | { refusal: ErrorBody };
}

/** With a PNG of each page that was read. */
export type Explained = Omit<Explanation, 'outlines'> & { pictures: Uint8Array[] };

export type Result = PreparedFile | LocalReading | Survey | Explained | { thumbnail: Uint8Array | null } | 'needs-ocr';

export type Message =
  | { type: 'ready' }
  | { type: 'progress' }
  /** A `spent` child must not be given another task. */
  | { type: 'done'; result: Result; spent: boolean }
  | { type: 'failed'; error: ErrorBody; spent: boolean };

/** A child that its watchdog ends cannot send a message, so the watchdog writes the reason to this descriptor. */
export const LAST_WORDS_FD = 4;
export type LastWords = 'time' | 'memory';
