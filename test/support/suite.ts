import { afterAll, beforeAll, beforeEach, vi } from 'vitest';
import { newCaller, type Api } from './api.js';
import { Cluster, type ClusterOptions } from './cluster.js';
import { GeminiStandIn } from './gemini-stand-in.js';

export interface Suite {
  cluster: Cluster;
  gemini: GeminiStandIn;
  /** A new caller for each test. */
  api: Api;
}

/** A cluster and a Gemini stand-in for the enclosing tests. The server has a Gemini key only with `serverKey`. */
export function useCluster(options: ClusterOptions & { serverKey?: boolean } = {}): Suite {
  const suite = {} as Suite;
  beforeAll(async () => {
    suite.gemini = await GeminiStandIn.start();
    const gemini = options.serverKey ? suite.gemini.env : { GEMINI_BASE_URL: suite.gemini.url };
    suite.cluster = await Cluster.start({ ...options, env: { TRUST_PROXY: '1', ...gemini, ...options.env } });
  });
  beforeEach(() => void (suite.api = newCaller(suite.cluster.url)));
  afterAll(async () => {
    await suite.cluster?.stop();
    suite.gemini.stop();
  });
  return suite;
}

/** Repeats an assertion until it holds. The limit only keeps a failing test from hanging. */
export function eventually<Value>(check: () => Value | Promise<Value>, timeout = 60_000): Promise<Value> {
  return vi.waitFor(check, { timeout, interval: 50 });
}
