import { destination, pino, type Logger } from 'pino';

export type { Logger };

/** One for the process. `runService` gives it the service's name and level. */
export const log: Logger = pino(
  {
    base: { pid: process.pid },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  // Buffered lines are flushed at exit, and that never ends if whoever read the log has gone.
  destination({ sync: true }),
);

/** What may be logged of an error: never its message, which can quote a report, a file name or a key. */
export function describeError(error: unknown): Record<string, unknown> {
  if (!(error instanceof Error)) return { type: typeof error };
  const { code, cause } = error as Error & { code?: unknown };
  const frames = (error.stack ?? '').replace(error.message, '').match(/(?<=^ {4}at ).+/gm) ?? [];
  return {
    type: error.name,
    code: typeof code === 'string' ? code : undefined,
    at: frames.slice(0, 5),
    cause: cause === undefined ? undefined : describeError(cause),
  };
}

const REPEAT_AFTER_MS = 10_000;

/** For connections, which report the same fault many times a second while it lasts. */
export function outageLogger(part: string): (error: unknown) => void {
  let quietUntil = 0;
  return (error) => {
    if (Date.now() < quietUntil) return;
    quietUntil = Date.now() + REPEAT_AFTER_MS;
    log.warn({ part, error: describeError(error) }, 'connection failed');
  };
}
