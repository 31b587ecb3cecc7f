import { SetupError } from '#settings';

export function explainConnectionFailure(server: string, setting: string, error: unknown): SetupError {
  const { message, code } = error as NodeJS.ErrnoException;
  return new SetupError(`Cannot connect to ${server} (${message || code}). Check ${setting}, and that it is running.`);
}
