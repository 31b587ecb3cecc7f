import { BUCKETS, type Bucket, type Usage } from '#biometry';
import { connect, onRetry, type ConnectionFlags } from '../connection.js';
import { EXIT } from '../exit-codes.js';
import { print, type OutputFlags } from '../terminal/output.js';
import { columns } from '../terminal/text.js';

export interface UsageOptions extends ConnectionFlags, OutputFlags {
  validate?: boolean;
}

const BUCKET_LABELS: Record<Bucket, string> = {
  biomai: "Gemini, on the server's key",
  biomai_byok: 'Gemini, on your key',
  biomjson: 'Local reading and JSON',
  retrieve: 'BiomPIN look-ups',
};

export async function usage(options: UsageOptions): Promise<void> {
  const answer = await connect(options).usage({ validate: options.validate, onRetry });
  const { user_id: user, keys, engines } = answer;
  print(options, answer, () => [
    ...columns([
      ['User', user ?? 'none; counted by address'],
      ['BiomAPI key', keyState(keys.biomapi)],
      ['Gemini key', keyState(keys.gemini)],
    ]),
    '',
    ...columns([
      ['In the last 24 hours', 'Used', 'Limit', 'Next one frees in'],
      ...BUCKETS.map((bucket) => {
        const { used, limit, resets_in_seconds: seconds } = engines[bucket];
        return [BUCKET_LABELS[bucket], String(used), String(limit), used > 0 ? duration(seconds) : ''];
      }),
    ]),
  ]);
  if (keys.biomapi.valid === false || keys.gemini.valid === false) process.exitCode = EXIT.failed;
}

function keyState({ provided, valid }: Usage['keys']['gemini']): string {
  if (!provided) return 'none';
  if (valid === undefined) return 'given; --validate checks it';
  return valid ? 'valid' : 'NOT VALID';
}

function duration(seconds: number): string {
  const minutes = Math.ceil(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
