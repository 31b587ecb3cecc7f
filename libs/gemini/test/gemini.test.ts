import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { errorFor, Gemini, retryDelayMs, type FailureReason } from '#gemini';
import { parseSettings } from '#settings';
import * as google from '../../../test/support/gemini-stand-in.js';
import { TEXT_PDF } from '../../../test/support/samples.js';

const { answer, answerText, candidates, googleError, quotaError } = google;
let standIn: google.GeminiStandIn;
beforeAll(async () => void (standIn = await google.GeminiStandIn.start()));
afterAll(() => standIn.stop());

function call(
  reply: google.Reply,
  { env = {}, kind = 'pdf', callersKey = null, moreRoom = false }: any = {},
): Promise<any> {
  standIn.reply(reply);
  const file = { kind, parts: [{ mimeType: 'application/pdf', bytes: Buffer.from('..bytes').subarray(2) }] };
  const options = { callersKey, moreRoom, signal: new AbortController().signal };
  return new Gemini(parseSettings({ ...standIn.env, ...env })).transcribe(file, options);
}
const sent = () => JSON.parse(standIn.calls[0].body);

it('sends the file, the rules and an unbounded schema, and reads the answer', async () => {
  const { transcript, tokens } = await call(answer(TEXT_PDF.truth));
  expect(transcript.measurements.data.right_eye).toEqual(TEXT_PDF.truth.data.right_eye);
  expect(tokens).toMatchObject({ prompt_token_count: 1400, cached_content_token_count: 0, total_token_count: 1800 });
  expect(standIn.calls[0].url).toBe('/v1beta/models/gemini-flash-latest:generateContent');
  expect(standIn.calls[0].headers['x-goog-api-key']).toBe(google.FAKE_KEY);
  expect(sent().contents[0].parts[0].inlineData).toEqual({ mimeType: 'application/pdf', data: btoa('bytes') });
  const { responseJsonSchema, ...config } = sent().generationConfig;
  expect(config).toEqual({
    maxOutputTokens: 8192,
    responseMimeType: 'application/json',
    mediaResolution: 'MEDIA_RESOLUTION_MEDIUM',
    thinkingConfig: { thinkingLevel: 'LOW' },
  });
  expect(JSON.stringify(responseJsonSchema)).toMatch(/^(?!.*(minimum|maximum|maxItems)).*PK2_axis/);
});

it('fits the request to the image, the model and an earlier cut-off', async () => {
  await call(answer({}), { kind: 'image', moreRoom: true, env: { GEMINI_MODEL: 'gemini-2.5-flash' } });
  expect(sent().generationConfig).toMatchObject({ mediaResolution: 'MEDIA_RESOLUTION_HIGH', maxOutputTokens: 32_768 });
  expect(sent().generationConfig).not.toHaveProperty('thinkingConfig');
});

it("uses a caller's key for that call, and never lets a bad one reach the SDK", async () => {
  await call(answer({}), { callersKey: 'AQ.fake-own' });
  expect(standIn.calls[0].headers['x-goog-api-key']).toBe('AQ.fake-own');
  for (const callersKey of ['', 'fake\nkey']) {
    await expect(call(answer({}), { callersKey })).rejects.toMatchObject({ code: 'GEMINI_KEY_REJECTED' });
    expect(standIn.calls).toEqual([]);
  }
});

it('speaks to Vertex AI when its variables say so', async () => {
  await call(answer({}), { env: { GOOGLE_GENAI_USE_VERTEXAI: 'true', GOOGLE_API_KEY: 'fake-vertex-key' } });
  expect(standIn.calls[0].url).toContain('/publishers/google/models/gemini-flash-latest:generateContent');
  expect(standIn.calls[0].headers['x-goog-api-key']).toBe('fake-vertex-key');
});

const ending = (finishReason: string, rest = {}) => candidates([{ finishReason, index: 0, ...rest }]);
const invalid = (message: string) => googleError(400, 'INVALID_ARGUMENT', message);
const dropMidBody: google.Reply = (response) => response.writeHead(200).write('{"cand', () => response.destroy());

it.each<[string, google.Reply, FailureReason, calls: number, status: number]>([
  ['a blocked prompt', candidates(undefined, { promptFeedback: { blockReason: 'OTHER' } }), 'blocked', 1, 502],
  ['SAFETY', ending('SAFETY'), 'blocked', 1, 502],
  ['SPII', ending('SPII'), 'blocked', 1, 502],
  ['MAX_TOKENS', answerText('{"data":', 'MAX_TOKENS'), 'cut_off', 2, 502],
  ['RECITATION', ending('RECITATION'), 'stopped', 2, 502],
  ['CONTINUATION', ending('CONTINUATION', { continuationToken: 'more' }), 'unknown_ending', 1, 502],
  ['no candidates', candidates(undefined), 'empty', 4, 502],
  ['an empty list', candidates([]), 'empty', 4, 502],
  ['STOP with no parts', ending('STOP', { content: { role: 'model' } }), 'empty', 4, 502],
  ['prose', answerText('Here you are!'), 'malformed', 2, 502],
  ['another shape', answer([1]), 'malformed', 2, 502],
  ['a bad request', invalid('Request contains an invalid argument.'), 'request_refused', 1, 502],
  ['an unsupported level', invalid('Thinking level is not supported for this model.'), 'thinking_refused', 1, 503],
  ['an invalid key', google.INVALID_KEY, 'key_refused', 1, 503],
  ['a refused key', googleError(401, 'UNAUTHENTICATED', 'Request had invalid credentials.'), 'key_refused', 1, 503],
  ['a suspended key', google.SUSPENDED, 'key_refused', 1, 503],
  ['the region', googleError(400, 'FAILED_PRECONDITION', 'User location is not supported'), 'not_permitted', 1, 503],
  ['no credit', googleError(402, 'RESOURCE_EXHAUSTED', 'No.'), 'no_credit', 1, 503],
  [
    'no credit as 429',
    googleError(429, 'RESOURCE_EXHAUSTED', 'Your prepayment credits are depleted.'),
    'no_credit',
    1,
    503,
  ],
  ['an unknown model', googleError(404, 'NOT_FOUND', 'models/M is not found'), 'unknown_model', 1, 503],
  ['a daily quota', quotaError('1s', 'RequestsPerMinute', 'RequestsPerDayPerProject'), 'daily_quota', 1, 503],
  ['a bare 429', google.BARE_429, 'rate_limited', 4, 503],
  ['500', googleError(500, 'INTERNAL', 'An internal error has occurred.'), 'overloaded', 4, 503],
  ['503', google.OVERLOADED, 'overloaded', 4, 503],
  ['502 as HTML', (response) => response.writeHead(502).end('<html>'), 'overloaded', 4, 503],
  ['broken JSON', (r) => r.writeHead(503, { 'Content-Type': 'application/json' }).end('{'), 'unreachable', 4, 503],
  ['a dropped connection', (response) => response.destroy(), 'unreachable', 4, 503],
  ['a drop in mid-body', dropMidBody, 'unreachable', 4, 503],
])('sorts %s', async (_, reply, reason, calls, status) => {
  const { failure } = await call(reply);
  expect(failure.reason).toBe(reason);
  expect(standIn.calls).toHaveLength(1);
  const earlier: FailureReason[] = [];
  while (retryDelayMs(failure, earlier) !== null) earlier.push(reason);
  expect(earlier.length + 1).toBe(calls);
  expect(errorFor(failure, false)).toMatchObject({ status, message: expect.not.stringContaining(google.FAKE_KEY) });
});

it('backs off from half a second, doubling with jitter, or for as long as Google asks', async () => {
  const random = vi.spyOn(Math, 'random');
  const delays = (draw: number) => {
    random.mockReturnValue(draw);
    return [0, 1, 2].map((count) => retryDelayMs({ reason: 'overloaded' }, Array(count).fill('unreachable')));
  };
  expect(delays(1)).toEqual([625, 1250, 2500]);
  expect(delays(0)).toEqual([500, 1000, 2000]);
  expect(retryDelayMs((await call(quotaError('2.5s', 'RequestsPerMinute'))).failure, [])).toBe(2500);
  random.mockRestore();
});
