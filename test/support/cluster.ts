import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ServiceMessage } from '#service';
import { PACKAGE_ROOT } from '#settings';
import { freePort, startPostgres, startRedis, type BackendName, type Store } from './stores.js';

export type Env = Record<string, string>;

export const TEST_SECRET = 'a-secret-for-tests-only';

/** A built app in a process of its own. It sees no variable of the developer's, so never a real Gemini key. */
export class Service {
  log = '';
  process!: ChildProcess;

  constructor(
    readonly app: string,
    public env: Env,
  ) {}

  get url(): string {
    return `http://127.0.0.1:${this.app === 'pin-service' ? this.env.PIN_SERVICE_PORT : this.env.PORT}`;
  }

  get operationsUrl(): string {
    return `http://127.0.0.1:${this.env.METRICS_PORT}`;
  }

  get isRunning(): boolean {
    return this.process.exitCode === null && this.process.signalCode === null;
  }

  /** Rejects with the message that an operator would see. */
  start(): Promise<this> {
    const main = join(PACKAGE_ROOT, 'dist', 'apps', this.app, 'src', 'main.js');
    this.process = fork(main, { env: this.env, cwd: tmpdir(), execArgv: [], silent: true });
    for (const stream of [this.process.stdout, this.process.stderr]) stream?.on('data', (text) => (this.log += text));
    return new Promise((resolve, reject) => {
      this.process.once('close', () => reject(new Error(`The ${this.app} ended:\n${this.log}`)));
      this.process.once('message', (m: ServiceMessage) => (m.ready ? resolve(this) : reject(new Error(m.reason))));
    });
  }

  async stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    if (!this.isRunning) return;
    this.process.kill(signal);
    await once(this.process, 'exit');
  }

  async restart(env: Env = {}): Promise<this> {
    await this.stop();
    this.env = { ...this.env, ...env };
    return this.start();
  }

  /** The sum of the series whose name and labels begin like this. */
  async metric(prefix: string): Promise<number> {
    const lines = (await (await fetch(`${this.operationsUrl}/metrics`)).text()).split('\n');
    return lines
      .filter((line) => line.startsWith(prefix))
      .reduce((sum, line) => sum + Number(line.split(' ').pop()), 0);
  }
}

export interface ClusterOptions {
  backend?: BackendName;
  gateways?: number;
  workers?: number;
  pinServices?: number;
  env?: Env;
}

/** Real services on real stores, all on loopback. */
export class Cluster {
  readonly services: Service[] = [];

  private constructor(
    readonly postgres: Store,
    readonly redis: Store | null,
    readonly env: Env,
  ) {}

  static async start(options: ClusterOptions = {}): Promise<Cluster> {
    const { backend = 'postgres', gateways = 1, workers = 1, pinServices = 1 } = options;
    const [postgres, redis] = await Promise.all([startPostgres(), backend === 'redis' ? startRedis() : null]);
    const pinPorts = await Promise.all(Array.from({ length: Math.max(1, pinServices) }, () => freePort()));
    const cluster = new Cluster(postgres, redis, {
      DATABASE_URL: postgres.url,
      REDIS_URL: redis?.url ?? '',
      BIOMAPI_SECRET: TEST_SECRET,
      PIN_SERVICE_URL: pinPorts.map((port) => `http://127.0.0.1:${port}`).join(),
      // Nothing listens there: a test that forgets the stand-in still cannot reach Google.
      GEMINI_BASE_URL: `http://127.0.0.1:${await freePort()}`,
      ...options.env,
    });
    const starts = await Promise.allSettled([
      ...pinPorts.slice(0, pinServices).map((port) => cluster.add('pin-service', { PIN_SERVICE_PORT: `${port}` })),
      ...Array.from({ length: workers }, () => cluster.add('worker')),
      ...Array.from({ length: gateways }, () => cluster.add('gateway')),
    ]);
    const failed = starts.find((start) => start.status === 'rejected');
    if (failed) await cluster.stop().then(() => Promise.reject(failed.reason as Error));
    return cluster;
  }

  /** The first gateway's. */
  get url(): string {
    return this.gateways[0]!.url;
  }

  get gateways(): Service[] {
    return this.services.filter(({ app }) => app === 'gateway');
  }

  get workers(): Service[] {
    return this.services.filter(({ app }) => app === 'worker');
  }

  get pinServices(): Service[] {
    return this.services.filter(({ app }) => app === 'pin-service');
  }

  get log(): string {
    return this.services.map(({ log }) => log).join('');
  }

  async add(app: string, env: Env = {}): Promise<Service> {
    const [port, metricsPort] = await Promise.all([freePort(), freePort()]);
    const service = new Service(app, { ...this.env, PORT: `${port}`, METRICS_PORT: `${metricsPort}`, ...env });
    this.services.push(service);
    return service.start();
  }

  async stop(): Promise<void> {
    await Promise.all(this.services.map((service) => service.stop()));
    await Promise.all([this.postgres.remove(), this.redis?.remove()]);
  }
}
