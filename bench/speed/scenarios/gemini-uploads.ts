import { setTimeout as sleep } from 'node:timers/promises';
import type { BiomResult } from '#biometry';
import { answer } from '../../../test/support/gemini-stand-in.js';
import { TEXT_PDF } from '../../../test/support/samples.js';
import { duration, median, msFor, type Figure } from '../tools/figures.js';
import { ask, repeat, uploadOf, whileWatchingHealth } from '../tools/load.js';
import { onEachBackend, withGemini } from '../tools/stage.js';

const GEMINI_MS = 2000;
const [SINGLES, BURSTS, AT_ONCE] = [5, 3, 60];

export const geminiUploads = onEachBackend((backend) =>
  withGemini({ backend }, async ({ url }, gemini): Promise<Figure[]> => {
    const ownTimes: number[] = [];
    gemini.reply(async (response, call) => {
      ownTimes.push(await msFor(() => sleep(GEMINI_MS)));
      answer(TEXT_PDF.truth)(response, call);
    });
    const upload = await uploadOf('process', TEXT_PDF);
    const processOne = async (): Promise<void> => {
      const { extraction, verification } = (await ask<BiomResult>(url, upload)).metadata;
      const checked = verification.fields['right_eye.AL']?.state === 'confirmed';
      if (extraction.method === 'BiomAI' && checked) return;
      throw new Error(`A report was not read by both engines: ${verification.warnings.map(({ code }) => code).join()}`);
    };

    await processOne();
    const singles: number[] = [];
    await repeat(SINGLES, 1, async () => singles.push(await msFor(processOne)));
    const [one, own] = [median(singles), median(ownTimes)];

    const bursts: { ms: number; healthMs: number }[] = [];
    const burst = (): Promise<void> => repeat(AT_ONCE, AT_ONCE, processOne);
    await repeat(BURSTS, 1, async () => bursts.push(await whileWatchingHealth(url, burst)));
    const all = Math.max(...bursts.map(({ ms }) => ms));
    const health = Math.max(...bursts.map(({ healthMs }) => healthMs));

    return [
      {
        work: "`/process` of a text PDF, against the Gemini stand-in's own time",
        measured: `${duration(one)}, ${duration(own)}`,
        ratio: one / own,
        target: { atMost: 1.05 },
      },
      {
        work: `${AT_ONCE} such uploads at once, against one`,
        measured: `${duration(all)}, ${duration(one)}`,
        ratio: all / one,
        target: { atMost: 3 },
      },
      {
        work: 'Slowest `/health` meanwhile, against one upload',
        measured: `${duration(health)}, ${duration(one)}`,
        ratio: health / one,
        target: { atMost: 0.25 },
      },
    ];
  }),
);
