import { BiomError } from '#biometry';
import { outageLogger } from '#service';

const logOutage = outageLogger('backend');

export function backendDown(): BiomError {
  const message = "The server's queue or database is not answering. Try again in a few seconds.";
  return new BiomError('SERVICE_UNAVAILABLE', message, { retryAfterSeconds: 5 });
}

/** For work that only talks to Redis or Postgres: any failure but a refusal is an outage. */
export async function unlessBackendIsDown<Value>(work: Promise<Value>): Promise<Value> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof BiomError) throw error;
    logOutage(error);
    throw backendDown();
  }
}

/** For tidying up that has a safety net, such as a reservation that lapses by itself. */
export function inBackground(work: Promise<unknown>): void {
  work.catch(logOutage);
}
