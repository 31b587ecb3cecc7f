import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import { Command, Option } from 'commander';
import { hasRedisServer } from '../../test/support/stores.js';
import { reading } from '../reading/index.js';
import { archive } from './scenarios/archive.js';
import { cost } from './scenarios/cost.js';
import { largeExport } from './scenarios/exports.js';
import { fullWindow, longQueue } from './scenarios/fullness.js';
import { geminiUploads } from './scenarios/gemini-uploads.js';
import { jsonUploads } from './scenarios/json-uploads.js';
import { memory } from './scenarios/memory.js';
import { retrieve } from './scenarios/retrieve.js';
import { startUp } from './scenarios/start-up.js';
import { workers } from './scenarios/workers.js';
import { duration, isMissed, rowOf, TABLE_HEAD, type Scenario } from './tools/figures.js';

const SCENARIOS: Record<string, Scenario> = {
  process: geminiUploads,
  json: jsonUploads,
  retrieve,
  workers,
  queue: longQueue,
  window: fullWindow,
  memory,
  export: largeExport,
  start: startUp,
  cost,
  reading,
  archive,
};

const program = new Command('npm run bench --')
  .description('Measures real services on loopback. Exits with 1 if a target is missed or a scenario fails.')
  .addOption(new Option('--only <names...>', 'the scenarios to run').choices(Object.keys(SCENARIOS)))
  .parse();
const { only = Object.keys(SCENARIOS) } = program.opts<{ only?: string[] }>();
if (process.platform !== 'linux' || !hasRedisServer) program.error('The benchmark needs Linux and redis-server.');

const hardware = `${availableParallelism()} cores (${cpus()[0]?.model.trim()}), ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${hardware}, Node ${process.versions.node}, load ${loadavg()[0]!.toFixed(1)} at the start.\n`);
console.log(TABLE_HEAD);
for (const name of only) {
  try {
    const figures = await SCENARIOS[name]!();
    console.log(figures.map(rowOf).join('\n'));
    if (figures.some(isMissed)) process.exitCode = 1;
  } catch (error) {
    console.log(`| ${name} | **failed**: ${(error as Error).message} | | |`);
    process.exitCode = 1;
  }
}
console.log(`\nThe run took ${duration(performance.now())}.`);
