import pg from 'pg';
import { outageLogger } from '#service';
import { CONNECT_TIMEOUT_MS } from './postgres.js';

const RECONNECT_MS = 500;

/** Hears a NOTIFY channel, and reconnects by itself. What is sent while it is away is lost. */
export async function listenTo(
  url: string,
  channel: string,
  onMessage: (payload: string) => void,
): Promise<() => Promise<void>> {
  const logOutage = outageLogger('postgres');
  let client: pg.Client;
  let closed = false;

  const connect = async (): Promise<void> => {
    if (closed) return;
    client = new pg.Client({ connectionString: url, keepAlive: true, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    client.on('error', logOutage);
    client.on('notification', ({ payload }) => onMessage(payload ?? ''));
    client.once('end', () => setTimeout(() => void connect().catch(logOutage), RECONNECT_MS).unref());
    await client.connect();
    await client.query(`LISTEN ${client.escapeIdentifier(channel)}`);
  };

  await connect();
  return () => {
    closed = true;
    return client.end();
  };
}
