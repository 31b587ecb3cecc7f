import { BiomError, type ErrorDetail } from '#biometry';

const MAX_LISTED = 50;
const MAX_IN_MESSAGE = 3;
const MAX_QUOTED_LENGTH = 40;

/** Collects all that is wrong with a document, so that one answer names every field to correct. */
export class Findings {
  readonly unknownKeys: string[] = [];
  /** Whether something other than an object stood where one belongs. */
  misshapen = false;
  private readonly problems: ErrorDetail[] = [];

  reject(field: string, message: string): void {
    if (this.problems.length >= MAX_LISTED || this.problems.some((problem) => problem.field === field)) return;
    this.problems.push({ field, message });
  }

  noteUnknownKey(path: string): void {
    if (this.unknownKeys.length < MAX_LISTED) this.unknownKeys.push(path);
  }

  /** The message repeats the first details, because most clients show nothing else. */
  throwIfRejected(): void {
    if (this.problems.length === 0) return;
    const named = this.problems.slice(0, MAX_IN_MESSAGE).map(({ field, message }) => `${field} ${message}`);
    const others = this.problems.length - named.length;
    const message = [...named, ...(others > 0 ? ['There is more to correct: see the details.'] : [])].join(' ');
    throw new BiomError('VALIDATION_ERROR', message, { details: this.problems });
  }
}

/** The caller's own text, cut to fit in a message. */
export function shortened(text: string): string {
  const start = [...text.slice(0, 2 * MAX_QUOTED_LENGTH + 1)];
  return start.length > MAX_QUOTED_LENGTH ? `${start.slice(0, MAX_QUOTED_LENGTH).join('')}…` : text;
}
