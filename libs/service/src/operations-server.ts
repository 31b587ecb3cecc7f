import { createServer } from 'node:http';
import { collectDefaultMetrics, register } from 'prom-client';
import { listen } from './listening.js';
import { probe } from './waiting.js';

const READY_WITHIN_MS = 2000;

/** Probes and metrics have a port of their own, so that no proxy rule is needed to keep them from the public. */
export async function serveOperations(host: string, port: number, checkReady: () => Promise<void>): Promise<void> {
  collectDefaultMetrics();
  const answer = async (path?: string): Promise<[status: number, body: string]> => {
    if (path === '/livez') return [200, 'alive\n'];
    if (path === '/metrics') return [200, await register.metrics()];
    if (path !== '/readyz') return [404, 'try /livez, /readyz or /metrics\n'];
    return (await probe(READY_WITHIN_MS, checkReady())) === null ? [503, 'not ready\n'] : [200, 'ready\n'];
  };
  const server = createServer((request, response) => {
    answer(request.url).then(
      ([status, body]) => response.writeHead(status, { 'Content-Type': register.contentType }).end(body),
      () => response.writeHead(503).end(),
    );
  });
  await listen(server, host, port, { host: 'METRICS_HOST', port: 'METRICS_PORT' });
}
