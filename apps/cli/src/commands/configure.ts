import { text } from 'node:stream/consumers';
import { BiomApiClient, BiomApiError } from '#client';
import { configPath, updateConfig } from '../config-file.js';
import { choose, VARIABLES, type ConnectionFlags, type Setting } from '../connection.js';
import { note, print, type OutputFlags } from '../terminal/output.js';
import { columns } from '../terminal/text.js';

export interface ConfigureOptions extends ConnectionFlags, OutputFlags {
  show?: boolean;
}

const SETTINGS = Object.keys(VARIABLES) as Setting[];
const SHORTEST_HINTED_KEY = 16;

export async function configure(options: ConfigureOptions): Promise<void> {
  const given = SETTINGS.filter((setting) => options[setting] !== undefined);
  if (given.filter((setting) => options[setting] === '-').length > 1) {
    throw new BiomApiError('INVALID_OPTION', 'Only one value can come from standard input. Store them one at a time.');
  }
  if (given.length > 0) {
    const changes: Record<string, string> = {};
    for (const setting of given) changes[VARIABLES[setting]] = await checked(setting, options[setting] ?? '');
    updateConfig(changes);
    note(`Saved in ${configPath()}`);
    for (const setting of given.filter((changed) => choose(changed, {}).from === 'environment')) {
      note(`${VARIABLES[setting]} is also set in the environment, which wins.`);
    }
  }
  if (options.show || given.length === 0) show(options);
}

async function checked(setting: Setting, flag: string): Promise<string> {
  const value = (flag === '-' ? await text(process.stdin) : flag).trim();
  // An empty pipe is a failed command before this one, not a wish to remove the key.
  if (flag === '') return '';
  if (!/^[!-~]+$/.test(value) || /["'`#]/.test(value)) {
    throw new BiomApiError(
      'INVALID_OPTION',
      `${VARIABLES[setting]} must be one word of plain ASCII, without quotes or #.`,
    );
  }
  return setting === 'url' ? new BiomApiClient({ baseUrl: value }).baseUrl : value;
}

function show(options: OutputFlags): void {
  const rows = SETTINGS.map((setting) => {
    const { value, from } = choose(setting, {});
    return { name: VARIABLES[setting], value: value ? (setting === 'url' ? value : masked(value)) : null, from };
  });
  const settings = Object.fromEntries(rows.map(({ name, ...choice }) => [name, choice]));
  print(options, { file: configPath(), ...settings }, () =>
    columns([
      ...rows.map(({ name, value, from }) => [name, value ? `${value} (${from})` : 'none']),
      ['File', configPath()],
    ]),
  );
}

function masked(key: string): string {
  return `****${key.length >= SHORTEST_HINTED_KEY ? key.slice(-4) : ''}`;
}
