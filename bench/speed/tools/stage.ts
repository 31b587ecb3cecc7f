import { Cluster, type ClusterOptions } from '../../../test/support/cluster.js';
import { GeminiStandIn } from '../../../test/support/gemini-stand-in.js';
import type { BackendName } from '../../../test/support/stores.js';
import type { Figure, Scenario } from './figures.js';

/** Every use is still counted. */
const AMPLE_QUOTA = Object.fromEntries(
  ['BIOMAI', 'BIOMJSON', 'RETRIEVE', 'BURST'].map((limit) => [`RATE_LIMIT_${limit}`, '10000000']),
);

export async function withCluster<Value>(
  options: ClusterOptions,
  measure: (cluster: Cluster) => Promise<Value>,
): Promise<Value> {
  const cluster = await Cluster.start({ backend: 'redis', ...options, env: { ...AMPLE_QUOTA, ...options.env } });
  return measure(cluster).finally(() => cluster.stop());
}

export async function withGemini<Value>(
  options: ClusterOptions,
  measure: (cluster: Cluster, gemini: GeminiStandIn) => Promise<Value>,
): Promise<Value> {
  const gemini = await GeminiStandIn.start();
  const env = { ...gemini.env, ...options.env };
  return withCluster({ ...options, env }, (cluster) => measure(cluster, gemini)).finally(() => gemini.stop());
}

export function onEachBackend(measure: (backend: BackendName) => Promise<Figure[]>): Scenario {
  const on = async (backend: BackendName, name: string): Promise<Figure[]> =>
    (await measure(backend)).map((figure) => ({ ...figure, work: `${figure.work} (${name})` }));
  return async () => [...(await on('redis', 'Redis')), ...(await on('postgres', 'Postgres'))];
}
