import { BiomApiClient, type BiomApiError } from '#client';
import { readConfig } from './config-file.js';
import { note } from './terminal/output.js';

export const VARIABLES = { url: 'BIOMAPI_URL', key: 'BIOMAPI_KEY', geminiKey: 'GEMINI_API_KEY' } as const;
export type Setting = keyof typeof VARIABLES;
export type ConnectionFlags = Partial<Record<Setting, string>>;

export interface Choice {
  value: string;
  from: 'flag' | 'environment' | 'file' | 'default';
}

const LOCAL_SERVER = 'http://127.0.0.1:8000';

/** An empty flag counts, so `--gemini-key ""` turns a stored key off. */
export function choose(setting: Setting, flags: ConnectionFlags): Choice {
  const flag = flags[setting];
  if (flag !== undefined) return { value: flag.trim(), from: 'flag' };
  const exported = process.env[VARIABLES[setting]]?.trim();
  if (exported) return { value: exported, from: 'environment' };
  const stored = readConfig()[VARIABLES[setting]];
  return stored ? { value: stored, from: 'file' } : { value: setting === 'url' ? LOCAL_SERVER : '', from: 'default' };
}

export function connect(flags: ConnectionFlags): BiomApiClient {
  return new BiomApiClient({
    baseUrl: choose('url', flags).value,
    apiKey: choose('key', flags).value,
    geminiKey: choose('geminiKey', flags).value,
  });
}

/** So that a long wait does not look like a hang. */
export function onRetry({ code }: BiomApiError, seconds: number): void {
  note(`${code}: trying again in ${seconds} s.`);
}
