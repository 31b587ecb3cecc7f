import { TYPED } from '../../../test/support/samples.js';
import { withBareServer } from '../tools/bare-server.js';
import { count, interleaved, type Scenario } from '../tools/figures.js';
import { perSecond, send, uploadOf } from '../tools/load.js';
import { withCluster } from '../tools/stage.js';

const [WARM_UP, ROUNDS, UPLOADS, AT_ONCE] = [4000, 9, 1500, 32];

export const jsonUploads: Scenario = () =>
  withCluster({ workers: 0, pinServices: 0 }, (cluster) =>
    withBareServer(async (bare) => {
      const upload = await uploadOf('process', TYPED);
      const rateOf = (url: string, uploads = UPLOADS): Promise<number> =>
        perSecond(uploads, AT_ONCE, () => send(url, upload));
      for (const { url } of [cluster, bare]) await rateOf(url, WARM_UP);
      const [ours, theirs] = await interleaved(
        ROUNDS,
        () => rateOf(cluster.url),
        () => rateOf(bare.url),
      );
      return [
        {
          work: 'JSON uploads a second with quota, against a bare NestJS route (Redis)',
          measured: `${count(ours)}, ${count(theirs)}`,
          ratio: ours / theirs,
          target: { atLeast: 0.5 },
        },
      ];
    }),
  );
