import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { BiomResult } from '#biometry';
import { drawnSamples } from './drawn/index.js';
import { devicePlanOf, generate, generateDevice, planOf, type Plan, type Sample } from './generate.js';
import { score, type Answer } from './score.js';
import { summaryOf, type Scored } from './summary.js';

/** Four reports of each family. */
const DEVICE_SEEDS = '0-55';

const USAGE = `Usage: npm run accuracy -- (--seeds A-B | --devices [--seeds A-B] | --drawn) [--url URL] [--write DIR] [--only WHAT] [--engine ENGINE] [--verbose]

  --seeds    the reports to generate, such as 0-239
  --devices  the families that follow real pages instead, by default seeds ${DEVICE_SEEDS}
  --drawn    the drawn pages instead, each as a PDF with text and as a clean picture
  --url      score the server at this address
  --write    save each report, and NAME.truth.json, in this folder
  --only     text, image, or one family, damage or language; several, with commas, must all hold
  --engine   local (the default), auto or gemini
  --verbose  list each difference

Exits with 1 if a wrong number is confirmed, another paper is taken for a report, or the server fails on a file.`;

const text = { type: 'string' } as const;
const OPTIONS = {
  seeds: text,
  url: text,
  write: text,
  only: text,
  engine: text,
  devices: { type: 'boolean' },
  drawn: { type: 'boolean' },
  verbose: { type: 'boolean' },
} as const;

async function main(): Promise<number> {
  const {
    devices,
    seeds = devices ? DEVICE_SEEDS : '',
    drawn,
    url,
    write,
    only,
    engine = 'local',
    verbose,
  } = parseArgs({ options: OPTIONS }).values;
  const samples = drawn
    ? drawnSamples(['text', 'clean'])
    : devices
      ? generated(plansOf(devicePlanOf, seeds, only), generateDevice)
      : generated(plansOf(planOf, seeds, only), generate);
  if (!url && !write) throw new Error(USAGE);
  const scored: Scored[] = [];
  for await (const sample of samples) {
    if (write) await save(sample, write);
    if (!url) continue;
    const { tally, faults } = score(sample.truth, await ask(url, sample, engine));
    scored.push({ family: sample.family, medium: sample.medium, language: sample.language, tally });
    if ((verbose && faults.length > 0) || tally.wrongAndConfirmed || tally.notRefused || tally.failed) {
      console.log([sample.name, ...faults].join('\n    '));
    }
  }
  console.log(url ? `\n${summaryOf(scored)}` : `Wrote the files and their truth to ${write}.`);
  return Number(scored.some(({ tally }) => tally.wrongAndConfirmed || tally.notRefused || tally.failed));
}

function plansOf<Name extends string>(plan: (seed: number) => Plan<Name>, seeds: string, only?: string): Plan<Name>[] {
  const [, first, last = first] = /^(\d{1,6})(?:-(\d{1,6}))?$/.exec(seeds) ?? [];
  if (first === undefined) throw new Error(USAGE);
  const fits = ({ family, medium, language }: Plan<Name>, wanted: string): boolean =>
    [family, medium, language, medium === 'text' ? 'text' : 'image'].includes(wanted);
  const plans = Array.from({ length: Number(last) - Number(first) + 1 }, (_, index) => plan(Number(first) + index));
  const chosen = plans.filter((one) => only?.split(',').every((wanted) => fits(one, wanted)) ?? true);
  if (chosen.length === 0)
    throw new Error('No report fits these seeds and --only. Widen the range, or check the name.');
  return chosen;
}

async function* generated<One>(plans: One[], make: (plan: One) => Promise<Sample>): AsyncGenerator<Sample> {
  for (const plan of plans) yield make(plan);
}

async function save(sample: Sample, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const stem = join(folder, sample.name);
  await writeFile(`${stem}.${sample.extension}`, sample.bytes);
  await writeFile(`${stem}.truth.json`, `${JSON.stringify(sample.truth ?? { data: null }, null, 2)}\n`);
}

async function ask(url: string, { bytes, extension }: Sample, engine: string): Promise<Answer> {
  const body = new FormData();
  // A neutral name, since the sample's own gives the device away.
  body.set('file', new Blob([new Uint8Array(bytes)]), `report.${extension}`);
  body.set('engine', engine);
  const started = performance.now();
  const response = await fetch(`${url.replace(/\/+$/, '')}/api/v1/biom/process`, { method: 'POST', body }).catch(() => {
    throw new Error(`No server answers at ${url}. Start one with npm start.`);
  });
  const answer = await response.text();
  if (response.status === 429)
    throw new Error('The quota is used up. Start the server with RATE_LIMIT_BIOMJSON=100000.');
  const result = response.ok ? (JSON.parse(answer) as BiomResult) : null;
  return { status: response.status, result, seconds: (performance.now() - started) / 1000 };
}

process.exitCode = await main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  return 2;
});
