import { once } from 'node:events';
import type { Service } from '../../../test/support/cluster.js';
import { TYPED } from '../../../test/support/samples.js';
import { count, LEVEL, megabytes, type Scenario } from '../tools/figures.js';
import { repeat, runJob, uploadOf } from '../tools/load.js';
import { withCluster } from '../tools/stage.js';

const [WARM_UP, JOBS, AT_ONCE] = [2000, 20_000, 32];
const NODE_OPTIONS = `--expose-gc --import=${new URL('../tools/heap-probe.js', import.meta.url).href}`;

async function memoryOf({ process }: Service): Promise<{ live: number; rss: number }> {
  process.send('heap');
  const [{ heapUsed, external, rss }] = (await once(process, 'message')) as [NodeJS.MemoryUsage];
  return { live: heapUsed + external, rss };
}

export const memory: Scenario = () =>
  withCluster({ pinServices: 0, env: { NODE_OPTIONS } }, async ({ url, gateways, workers }) => {
    const services = [...gateways, ...workers];
    const upload = await uploadOf('jobs', TYPED);
    await repeat(WARM_UP, AT_ONCE, () => runJob(url, upload));
    const before = await Promise.all(services.map(memoryOf));
    await repeat(JOBS, AT_ONCE, () => runJob(url, upload));
    const after = await Promise.all(services.map(memoryOf));

    return services.map(({ app }, index) => {
      const [now, then] = [after[index]!, before[index]!];
      return {
        work: `The ${app}'s live memory after ${count(JOBS)} more jobs, against before (Redis)`,
        measured: `${megabytes(now.live)}, ${megabytes(then.live)}; RSS ${megabytes(now.rss)}, ${megabytes(then.rss)}`,
        ratio: now.live / then.live,
        target: LEVEL,
      };
    });
  });
