// Each command is imported when it runs, so that none pays for another's dependencies.
import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { ENGINES, EXPORT_FORMATS, type ExportFormat } from '#biometry';
import type { ConfigureOptions } from './commands/configure.js';
import type { ExportOptions } from './commands/export.js';
import type { ProcessOptions } from './commands/process.js';
import type { ReadOptions } from './commands/read.js';
import type { RetrieveOptions } from './commands/retrieve.js';
import type { UsageOptions } from './commands/usage.js';
import { EXIT } from './exit-codes.js';
import { printable } from './terminal/text.js';

const MAX_CONCURRENCY = 32;
const SAVED_OR_PINS = 'BiomPINs, links, saved results or folders of them; - reads standard input';

const { version } = createRequire(import.meta.url)('biomapi-self-hosted/package.json') as { version: string };

export const program = new Command('biomapi')
  .description('Reads optical biometry reports into checked data.')
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
  .addHelpText(
    'after',
    `\nExit codes: ${EXIT.ok} done, ${EXIT.failed} something failed, ${EXIT.usage} wrong usage, ${EXIT.needsReview} a result needs review.`,
  );

const json = (): Option => new Option('--json', 'print JSON lines, also on a terminal');
const save = (): Option => new Option('--save <folder>', 'also write each result to a JSON file there');

function clientCommand(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .option('--url <url>', 'the server (or BIOMAPI_URL)')
    .option('--key <key>', 'your BiomAPI key (or BIOMAPI_KEY)')
    .option('--gemini-key <key>', 'your own Gemini key (or GEMINI_API_KEY)');
}

function concurrency(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_CONCURRENCY) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_CONCURRENCY}.`);
}

function formats(text: string): ExportFormat[] {
  const named = text.split(',').map((name) => EXPORT_FORMATS.find((format) => format === name.trim().toLowerCase()));
  if (named.every((format) => format !== undefined)) return named;
  throw new InvalidArgumentError(`Choose from ${EXPORT_FORMATS.join(', ')}, with commas between them.`);
}

program
  .command('serve')
  .description('start the server, with an embedded database unless DATABASE_URL is set')
  .action(async () => (await import('./serve/serve.js')).serve());

program
  .command('read')
  .description('read reports on this machine, with no server')
  .argument('<files...>', 'reports, or folders of them')
  .option('--explain <folder>', 'write each page with what was found drawn on it, and why')
  .addOption(save())
  .addOption(json())
  .action(async (files: string[], options: ReadOptions) => (await import('./commands/read.js')).read(files, options));

clientCommand('process', 'send reports to the server, and share each result by a BiomPIN')
  .argument('<files...>', 'reports, or folders of them')
  .option('--no-pin', 'make no BiomPIN')
  .addOption(new Option('--engine <engine>', 'who reads the files; local never uses Google').choices(ENGINES))
  .option('--concurrency <count>', 'files at a time', concurrency, 4)
  .addOption(save())
  .addOption(json())
  .action(async (files: string[], options: ProcessOptions) =>
    (await import('./commands/process.js')).processFiles(files, options),
  );

clientCommand('retrieve', 'open shared results; three wrong tries destroy a share')
  .argument('<pins...>', 'BiomPINs or links')
  .addOption(save())
  .addOption(json())
  .action(async (pins: string[], options: RetrieveOptions) =>
    (await import('./commands/retrieve.js')).retrieve(pins, options),
  );

clientCommand('csv', 'write results as one table')
  .argument('<sources...>', SAVED_OR_PINS)
  .option('-o, --output <file>', 'where to write; - is standard output')
  .addOption(json())
  .action(async (sources: string[], options: ExportOptions) =>
    (await import('./commands/export.js')).exportResults('csv', sources, options),
  );

clientCommand('export', 'write results as a ZIP')
  .argument('<sources...>', SAVED_OR_PINS)
  .option('-o, --output <file>', 'where to write; - is standard output')
  .option('--formats <list>', `out of ${EXPORT_FORMATS.join(',')} (default: csv,json)`, formats)
  .addOption(json())
  .action(async (sources: string[], options: ExportOptions) =>
    (await import('./commands/export.js')).exportResults('export', sources, options),
  );

clientCommand('usage', 'show your quotas, and whether your keys are valid')
  .option('--validate', 'also ask Google whether your Gemini key works')
  .addOption(json())
  .action(async (options: UsageOptions) => (await import('./commands/usage.js')).usage(options));

clientCommand('status', 'show which parts of the server work')
  .addOption(json())
  .action(async (options: UsageOptions) => (await import('./commands/status.js')).status(options));

clientCommand('configure', 'store the server and keys; "" removes one, and - reads it from standard input')
  .option('--show', 'show what is in force, with keys masked')
  .addOption(json())
  .action(async (options: ConfigureOptions) => (await import('./commands/configure.js')).configure(options));

program
  .command('keys')
  .description('manage API keys')
  .command('new')
  .description('print a new API key, and the hashed entry for API_KEYS_JSON')
  .argument('[user]', 'whom its use is charged to', 'clinic')
  .action(async (user: string) => (await import('./commands/keys.js')).newKey(user));

program
  .command('try-gemini')
  .description('send one sample report of an invented patient to Gemini, and compare the answer with its truth')
  .action(async () => (await import('./try-gemini.js')).tryGemini());
