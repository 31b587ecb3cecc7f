import { parseSettings, readEnvironment, SetupError, type Settings } from '#settings';
import { describeError, log } from './logger.js';
import { serveOperations } from './operations-server.js';
import { LATE, within } from './waiting.js';

export interface RunningService {
  port?: number;
  /** Rejects while the service cannot do its work. */
  checkReady(): Promise<void>;
  /** Finishes the work under way, and takes no more. */
  stop(): Promise<void>;
}

/** What a service tells the process that started it, if that one listens. */
export type ServiceMessage = { ready: true; port?: number } | { ready: false; reason: string };

/** The life of a service's process: settings, probes, signals and exit. */
export async function runService(name: string, start: (settings: Settings) => Promise<RunningService>): Promise<void> {
  log.setBindings({ service: name });
  // Node would print the error's message, which can hold patient data.
  process.on('uncaughtException', (error) => {
    log.fatal({ error: describeError(error) }, 'crashed');
    process.exit(1);
  });
  // With the supervisor gone nobody is waiting for a drain, and its successor needs the port.
  process.on('disconnect', () => process.exit(1));

  try {
    const settings = parseSettings(readEnvironment());
    log.level = settings.LOG_LEVEL;
    const service = await start(settings);
    const isStopping = stopOnSignal(service, settings.SHUTDOWN_TIMEOUT_SECONDS * 1000);
    if (settings.METRICS_PORT !== undefined) {
      await serveOperations(settings.METRICS_HOST, settings.METRICS_PORT, () =>
        isStopping() ? Promise.reject(new Error('stopping')) : service.checkReady(),
      );
    }
    if (process.send) process.send({ ready: true, port: service.port } satisfies ServiceMessage);
    else log.info({ port: service.port }, 'ready');
  } catch (error) {
    // No report has been seen yet, so the message is safe to show.
    const reason = error instanceof SetupError ? error.message : `The ${name} could not start: ${String(error)}`;
    if (process.send) {
      process.send({ ready: false, reason } satisfies ServiceMessage, () => process.exit(1));
    } else {
      console.error(reason);
      process.exit(1);
    }
  }
}

function stopOnSignal(service: RunningService, timeoutMs: number): () => boolean {
  let stopping = false;
  const stop = async (): Promise<void> => {
    if (stopping) return;
    stopping = true;
    // Bounded, because closing a queue hangs while Redis is down.
    if ((await within(timeoutMs, service.stop())) === LATE) log.warn('stopped with work unfinished');
    process.exit(0);
  };
  for (const signal of ['SIGTERM', 'SIGINT'] as const) process.on(signal, () => void stop());
  process.on('message', (message) => message === 'stop' && void stop());
  return () => stopping;
}
