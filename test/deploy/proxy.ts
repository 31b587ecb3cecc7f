import { spawn } from 'node:child_process';
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { chmodSync, closeSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { persist } from '#service';
import { freePort, scratchFolder } from '../support/stores.js';
import { projectFile } from './tools.js';

export interface Proxy {
  url: string;
  /** All that it wrote to standard output and standard error. */
  log(): string;
  /** nginx unlinks a temporary file at once, but making one still changes its folder. */
  spoolFoldersChangedAt(): bigint[];
  stop(): Promise<void>;
}

/** Answers every question with these addresses, as Docker does for a service's replicas. */
async function startNameServer(addresses: string[]): Promise<Socket> {
  const server = createSocket('udp4').on('message', (query, { port, address }) => {
    const header = [query[0]!, query[1]!, 0x81, 0x80, 0, 1, 0, addresses.length, 0, 0, 0, 0];
    const records = addresses.flatMap((ip) => [0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 60, 0, 4, ...ip.split('.').map(Number)]);
    server.send(Buffer.from([...header, ...query.subarray(12), ...records]), port, address);
  });
  await once(server.bind(0, '127.0.0.1'), 'listening');
  return server;
}

/** nginx on deploy/nginx.conf, with only its addresses and its folder changed. */
export async function startProxy(gatewayAddresses: string[], gatewayPort: number): Promise<Proxy> {
  const [folder, port, names] = [scratchFolder(), await freePort(), await startNameServer(gatewayAddresses)];
  const changes = {
    '/tmp/': `${folder}/`,
    'listen 8080': `listen 127.0.0.1:${port}`,
    'resolver 127.0.0.11': `resolver 127.0.0.1:${names.address().port}`,
    'gateway:8000': `gateway:${gatewayPort}`,
  };
  let config = projectFile('deploy/nginx.conf');
  for (const [from, to] of Object.entries(changes)) {
    if (!config.includes(from)) throw new Error(`nginx.conf no longer has "${from}".`);
    config = config.replaceAll(from, to);
  }
  const [configFile, logFile] = [join(folder, 'nginx.conf'), join(folder, 'log')];
  writeFileSync(configFile, config);
  chmodSync(folder, 0o755);

  const output = openSync(logFile, 'a');
  const nginx = spawn('nginx', ['-e', 'stderr', '-c', configFile, '-g', 'daemon off;'], { stdio: [0, output, output] });
  closeSync(output);
  const ended = once(nginx, 'exit');
  const proxy: Proxy = {
    url: `http://127.0.0.1:${port}`,
    log: () => readFileSync(logFile, 'utf8'),
    spoolFoldersChangedAt: () =>
      ['body', 'proxy'].map((name) => statSync(join(folder, name), { bigint: true }).mtimeNs),
    stop: async () => {
      nginx.kill();
      await ended;
      names.close();
      rmSync(folder, { recursive: true });
    },
  };
  await persist(() => fetch(`${proxy.url}/api/v1/health`)).catch(() => Promise.reject(new Error(proxy.log())));
  return proxy;
}
