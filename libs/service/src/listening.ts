import { once } from 'node:events';
import type { Server as HttpServer, ServerResponse } from 'node:http';
import type { AddressInfo, Server } from 'node:net';
import { SetupError } from '#settings';

/** Gives the port it got. `settings` names what the operator can change when it fails. */
export async function listen(
  server: Server,
  host: string,
  port: number,
  settings: { host: string; port: string },
): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE') {
      throw new SetupError(
        `Port ${port} is already in use. Stop what is using it, or set ${settings.port} to another.`,
      );
    }
    if (code === 'EACCES') throw new SetupError(`This user may not use port ${port}. Set ${settings.port} to another.`);
    throw new SetupError(`Cannot listen on ${host} (${code}). Set ${settings.host} to an address of this machine.`);
  }
}

/** Takes no new connection, and waits for the answers under way. */
export async function drain(server: HttpServer): Promise<void> {
  // A kept-alive connection turns idle only once its answer has gone.
  const closer = setInterval(() => server.closeIdleConnections(), 50);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(closer);
}

/** Fires when the connection closes before the answer has been sent. */
export function whenCallerLeaves(response: ServerResponse): AbortSignal {
  const gone = new AbortController();
  if (response.destroyed) gone.abort();
  response.once('close', () => response.writableFinished || gone.abort());
  return gone.signal;
}
