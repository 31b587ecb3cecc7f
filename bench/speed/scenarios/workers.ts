import type { Cluster } from '../../../test/support/cluster.js';
import { after, answer } from '../../../test/support/gemini-stand-in.js';
import { SMALL_PDF } from '../../../test/support/samples.js';
import { count, interleaved, type Scenario } from '../tools/figures.js';
import { perSecond, runJob, uploadOf } from '../tools/load.js';
import { withCluster, withGemini } from '../tools/stage.js';

// So few places that waiting for Gemini is the limit, not this machine's cores.
const [GEMINI_MS, PLACES] = [1000, 4];
// A round is long, since at its start every place wants a core at the same moment.
const [JOBS_A_PLACE, ROUNDS] = [10, 3];

export const workers: Scenario = () =>
  withGemini({ workers: 1, pinServices: 0, env: { WORKER_CONCURRENCY: `${PLACES}` } }, (single, gemini) =>
    withCluster(
      { workers: 2, pinServices: 0, env: { WORKER_CONCURRENCY: `${PLACES}`, ...gemini.env } },
      async (pair) => {
        gemini.reply(after(GEMINI_MS, answer(SMALL_PDF.truth)));
        const upload = await uploadOf('jobs', SMALL_PDF, { engine: 'gemini' });
        const rateOf = ({ url, workers }: Cluster): Promise<number> => {
          const jobs = workers.length * PLACES * JOBS_A_PLACE;
          return perSecond(jobs, jobs, () => runJob(url, upload));
        };
        await Promise.all([pair, single].map(rateOf));
        const [two, one] = await interleaved(
          ROUNDS,
          () => rateOf(pair),
          () => rateOf(single),
        );
        return [
          {
            work: 'Jobs a second when bound by Gemini: two workers, against one (Redis)',
            measured: `${count(two)}, ${count(one)}`,
            ratio: two / one,
            target: { atLeast: 1.9 },
          },
        ];
      },
    ),
  );
