import type { BiomResult } from '#biometry';
import { answer } from '../../../test/support/gemini-stand-in.js';
import { SCAN, TEXT_PDF } from '../../../test/support/samples.js';
import { count, duration, type Figure, type Scenario } from '../tools/figures.js';
import { ask, repeat, uploadOf } from '../tools/load.js';
import { cpuMsOf, treeOf } from '../tools/process-tree.js';
import { withGemini } from '../tools/stage.js';

const KINDS = [
  { name: 'a text PDF', file: TEXT_PDF, warmUp: 30, reports: 40 },
  { name: 'a one-page scan', file: SCAN, warmUp: 1, reports: 3 },
];

/** The processor time that each part spends on a report, for the capacity plan. */
export const cost: Scenario = () =>
  withGemini({ env: { BIOMAI_TIMEOUT_SECONDS: '80' } }, async ({ url, services }, gemini) => {
    const cpuByPart = (): Record<string, number> => {
      const apps = services.map(({ app, process }) => [app, treeOf(process.pid!)] as const);
      const others = [process.pid, ...apps.flatMap(([, pids]) => pids)];
      const stores = treeOf(process.pid).filter((pid) => !others.includes(pid));
      const parts = [...apps.toSorted(), ['Redis and Postgres', stores] as const];
      return Object.fromEntries(parts.map(([part, pids]) => [part, cpuMsOf(pids)]));
    };

    const figures: Figure[] = [];
    for (const { name, file, warmUp, reports } of KINDS) {
      gemini.reply(answer(file.truth));
      const upload = await uploadOf('process', file, { biompin: 'true', engine: 'gemini' });
      let shareBytes = 0;
      const readAndShare = async (): Promise<void> => {
        const result = await ask<BiomResult>(url, upload);
        if (!result.biompin) throw new Error('A report was not shared.');
        shareBytes = JSON.stringify({ ...result, biompin: null }).length;
      };
      await repeat(warmUp, 1, readAndShare);
      const before = cpuByPart();
      await repeat(reports, 1, readAndShare);
      const spent = Object.entries(cpuByPart()).map(([part, ms]) => ({ part, ms: (ms - before[part]!) / reports }));
      const sizes = `file ${count(file.bytes.length / 1000)} kB, share ${count(shareBytes / 1000)} kB`;
      figures.push({
        work: `Processor time to read ${name} with Gemini and share it: all parts, against the pin-service`,
        measured: `${spent.map(({ part, ms }) => `${part} ${duration(ms)}`).join(', ')}; ${sizes}`,
        ratio: spent.reduce((sum, { ms }) => sum + ms, 0) / spent.find(({ part }) => part === 'pin-service')!.ms,
      });
    }
    return figures;
  });
