import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { getNumber, NUMBER_SLOTS, type Measurements } from '#biometry';
import { errorFor, Gemini } from '#gemini';
import { PACKAGE_ROOT, parseSettings, readEnvironment, SetupError } from '#settings';

const TIMEOUT_MS = 60_000;

/** One billed call with the server's own settings, prompt and schema. */
export async function tryGemini(): Promise<void> {
  const settings = parseSettings(readEnvironment());
  const gemini = new Gemini(settings);
  if (!gemini.hasServerKey) throw new SetupError('Set GEMINI_API_KEY first, and BIOMAI_ENGINE to auto or gemini.');

  const sample = join(PACKAGE_ROOT, 'samples', 'iolmaster-700');
  const truth = JSON.parse(await readFile(`${sample}.truth.json`, 'utf8')) as Measurements;
  const parts = [{ mimeType: 'application/pdf', bytes: await readFile(`${sample}.pdf`) }];
  const answer = await gemini
    .transcribe({ kind: 'pdf', parts }, { callersKey: null, signal: AbortSignal.timeout(TIMEOUT_MS), moreRoom: false })
    .catch(() => Promise.reject(new SetupError(`Gemini did not answer within ${TIMEOUT_MS / 1000} seconds.`)));
  if ('failure' in answer) throw new SetupError(errorFor(answer.failure, false).message);

  const { measurements, model } = answer.transcript;
  const differences = NUMBER_SLOTS.flatMap(({ eye, field, path }) => {
    const [given, printed] = [getNumber(measurements, eye, field), getNumber(truth, eye, field)];
    return given === printed ? [] : `${path}: Gemini gave ${given}, the page says ${printed}`;
  });
  const right = NUMBER_SLOTS.length - differences.length;
  console.log(
    `${model} got ${right} of ${NUMBER_SLOTS.length} numbers right, for ${answer.tokens.total_token_count} tokens.`,
  );
  for (const difference of differences) console.log(difference);
  process.exitCode = differences.length === 0 ? 0 : 1;
}
