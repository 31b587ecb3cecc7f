import { fork } from 'node:child_process';
import { once } from 'node:events';

export interface BareServer {
  url: string;
  pid: number;
}

/** The baseline: `bare-route.ts` in a process of its own. */
export async function withBareServer<Value>(measure: (server: BareServer) => Promise<Value>): Promise<Value> {
  const child = fork(new URL('./bare-route.js', import.meta.url), { execArgv: [] });
  const [url] = (await once(child, 'message')) as [string];
  return measure({ url, pid: child.pid! }).finally(() => child.kill());
}
