import { createServer } from 'node:net';
import { listen } from '#service';

/** Throws the operator's message if the port cannot be had. With port 0, finds a free one. */
export async function freePort(host = '127.0.0.1', port = 0): Promise<number> {
  const server = createServer();
  const found = await listen(server, host, port, { host: 'HOST', port: 'PORT' });
  await new Promise((resolve) => server.close(resolve));
  return found;
}
