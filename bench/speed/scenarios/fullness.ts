import type { JobView } from '#biometry';
import type { Cluster } from '../../../test/support/cluster.js';
import { TYPED } from '../../../test/support/samples.js';
import { count, duration, interleaved, LEVEL, msFor, type Figure } from '../tools/figures.js';
import { ask, repeat, send, uploadOf, type Call } from '../tools/load.js';
import { onEachBackend, withCluster } from '../tools/stage.js';

/** The larger of each pair. Postgres is filled less, to keep the run short. */
const MANY = { redis: 10_000, postgres: 3000 };
const [ROUNDS, FILLERS] = [150, 16];

function figureOf(what: string, many: number, [full, light]: [number, number]): Figure {
  return {
    work: `${what}: ${count(many)}, against ${count(many / 10)}`,
    measured: `${duration(full)}, ${duration(light)}`,
    ratio: full / light,
    target: LEVEL,
  };
}

/** Two clusters with no worker. Each timed job is cancelled again, so their queues stay as long as they were. */
export const longQueue = onEachBackend(async (backend) => {
  const options = { backend, workers: 0, pinServices: 0, env: { QUEUE_MAX_JOBS: '20000' } };
  const upload = await uploadOf('jobs', TYPED);
  const submit = async ({ url }: Cluster): Promise<number> => {
    let id = '';
    const ms = await msFor(async () => ({ id } = await ask<JobView>(url, upload)));
    await send(url, { method: 'DELETE', path: `/api/v1/biom/jobs/${id}` });
    return ms;
  };
  const fill = async (cluster: Cluster, jobs: number): Promise<void> => {
    await repeat(jobs, FILLERS, () => send(cluster.url, upload));
    // Or the gateway that had more to do would be the better compiled.
    await cluster.gateways[0]!.restart();
  };
  return withCluster(options, (full) =>
    withCluster(options, async (light) => {
      await Promise.all([fill(full, MANY[backend]), fill(light, MANY[backend] / 10)]);
      const times = await interleaved(
        ROUNDS,
        () => submit(full),
        () => submit(light),
      );
      return [figureOf('Submitting a job, by jobs queued', MANY[backend], times)];
    }),
  );
});

/** Two callers of one gateway. */
export const fullWindow = onEachBackend((backend) =>
  withCluster({ backend, workers: 0, pinServices: 0, env: { TRUST_PROXY: '1' } }, async ({ url }) => {
    const upload = await uploadOf('process', TYPED);
    const from = (address: string): Call => ({ ...upload, headers: { ...upload.headers, 'x-forwarded-for': address } });
    const [full, light] = [from('192.0.2.1'), from('192.0.2.2')];
    await repeat(MANY[backend], FILLERS, () => send(url, full));
    await repeat(MANY[backend] / 10, FILLERS, () => send(url, light));
    const times = await interleaved(
      ROUNDS,
      () => msFor(() => send(url, full)),
      () => msFor(() => send(url, light)),
    );
    return [figureOf("A JSON upload, by uses in its caller's window", MANY[backend], times)];
  }),
);
