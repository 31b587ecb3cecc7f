import { after, answer } from '../../../test/support/gemini-stand-in.js';
import { SMALL_PDF } from '../../../test/support/samples.js';
import { count, type Scenario } from '../tools/figures.js';
import { perSecond, repeat, runJob, uploadOf } from '../tools/load.js';
import { withGemini } from '../tools/stage.js';

// So few places that waiting for Gemini is the limit, not this machine's cores.
const [GEMINI_MS, PLACES, JOBS] = [1000, 4, 64];

export const workers: Scenario = () =>
  withGemini({ env: { WORKER_CONCURRENCY: `${PLACES}` } }, async (cluster, gemini) => {
    gemini.reply(after(GEMINI_MS, answer(SMALL_PDF.truth)));
    const upload = await uploadOf('jobs', SMALL_PDF, { engine: 'gemini' });
    const job = (): Promise<unknown> => runJob(cluster.url, upload);
    const rate = (): Promise<number> => repeat(2 * PLACES, 2 * PLACES, job).then(() => perSecond(JOBS, JOBS, job));
    const one = await rate();
    await cluster.add('worker');
    const two = await rate();
    return [
      {
        work: 'Jobs a second when bound by Gemini: two workers, against one (Redis)',
        measured: `${count(two)}, ${count(one)}`,
        ratio: two / one,
        target: { atLeast: 1.9 },
      },
    ];
  });
