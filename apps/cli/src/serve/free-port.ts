import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { listen } from '#service';

// Below the ports that systems give to outgoing connections, one of which could take ours while its part restarts.
const PRIVATE_PORTS = [20_000, 32_000] as const;

/** Throws the operator's message if the port cannot be had. With port 0, the system chooses. */
export async function checkPort(host: string, port: number): Promise<number> {
  const server = createServer();
  const found = await listen(server, host, port, { host: 'HOST', port: 'PORT' });
  await new Promise((resolve) => server.close(resolve));
  return found;
}

/** A loopback port for a part that only our own processes talk to. */
export function freePort(triesLeft = 20): Promise<number> {
  if (triesLeft === 0) return checkPort('127.0.0.1', 0);
  return checkPort('127.0.0.1', randomInt(...PRIVATE_PORTS)).catch(() => freePort(triesLeft - 1));
}
