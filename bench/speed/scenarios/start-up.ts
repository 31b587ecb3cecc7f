import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Served } from '../../../test/operations/served.js';
import { scratchFolder } from '../../../test/support/stores.js';
import { withBareServer } from '../tools/bare-server.js';
import { duration, interleaved, megabytes, msFor, type Scenario } from '../tools/figures.js';
import { memoryOf, treeOf } from '../tools/process-tree.js';

const [STARTS, SETTLE_MS] = [3, 15_000];
const [READY_WITHIN_MS, IDLE_BYTES] = [5000, 600e6];

export const startUp: Scenario = async () => {
  const folder = scratchFolder();
  let served: Served | undefined;
  const restart = async (): Promise<number> => {
    await served?.stop();
    return msFor(async () => (served = await Served.start(folder)));
  };
  try {
    await restart();
    const [warm, bare] = await interleaved(STARTS, restart, () => msFor(() => withBareServer(() => sleep(0))));
    await sleep(SETTLE_MS);
    const tree = treeOf(served!.pid);
    const [pss, rss] = [memoryOf(tree, 'Pss'), memoryOf(tree, 'Rss')];
    return [
      {
        work: `Warm start of \`biomapi serve\`, against ${duration(READY_WITHIN_MS)}`,
        measured: `${duration(warm)}; a bare NestJS app takes ${duration(bare)}`,
        ratio: warm / READY_WITHIN_MS,
        target: { atMost: 1 },
      },
      {
        work: `Idle memory (PSS) of all its processes, against ${megabytes(IDLE_BYTES)}`,
        measured: `${megabytes(pss)} in ${tree.length} processes; their RSS adds up to ${megabytes(rss)}`,
        ratio: pss / IDLE_BYTES,
        target: { atMost: 1 },
      },
    ];
  } finally {
    await served?.stop();
    rmSync(folder, { recursive: true });
  }
};
