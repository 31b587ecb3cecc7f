import { BiomError, type ErrorDetail } from '#biometry';
import { BiomApiError } from '#client';
import { EXIT } from './exit-codes.js';
import { note } from './terminal/output.js';

export interface Failure {
  code: string;
  message: string;
  details?: ErrorDetail[];
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'There is no such file or folder',
  ENOTDIR: 'A part of this path is a file, not a folder',
  EEXIST: 'This is a file, not a folder',
  EISDIR: 'This is a folder, not a file',
  EACCES: 'Permission denied',
  EPERM: 'Permission denied',
  ENOSPC: 'The disk is full',
};

/** What to tell the user. Anything unforeseen is thrown on. */
export function failureOf(error: unknown): Failure {
  if (error instanceof BiomError || error instanceof BiomApiError) {
    return { code: error.code, message: error.message, ...(error.details?.length && { details: error.details }) };
  }
  const { code, syscall, path, message } = (error ?? {}) as NodeJS.ErrnoException;
  if (!syscall) throw error;
  const problem = FILE_PROBLEMS[code ?? ''];
  return { code: 'FILE_ERROR', message: problem && path ? `${problem}: ${path}` : message };
}

export function linesOf({ message, details = [] }: Failure): string[] {
  const unsaid = details.filter((detail) => !message.includes(detail.message));
  return [message, ...unsaid.map((detail) => `  ${detail.field}: ${detail.message}`)];
}

export async function exitWith(error: unknown): Promise<never> {
  // Asking by name first spares the client commands from loading the server's settings.
  if (
    error instanceof Error &&
    error.name === 'SetupError' &&
    error instanceof (await import('#settings')).SetupError
  ) {
    note(...error.message.split('\n'));
    process.exit(EXIT.failed);
  }
  const failure = failureOf(error);
  note(...linesOf(failure));
  process.exit(failure.code === 'INVALID_OPTION' ? EXIT.usage : EXIT.failed);
}
