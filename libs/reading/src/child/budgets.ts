import { MIB } from '#biometry';
import type { Step } from '#pages';

/** In seconds of processor time, so that a busy machine does not make a good file look endless. */
export const STEP_SECONDS: Record<Step | 'open', number> = {
  open: 5,
  text: 5,
  convert: 15,
  check: 15,
  picture: 15,
  ocr: 90,
};

/** A child is ended at once when it passes this size. */
export const MAX_MEMORY_BYTES = 1280 * MIB;
/** A child of this size is replaced after its task, since WebAssembly never gives memory back. */
export const SPENT_MEMORY_BYTES = 700 * MIB;
