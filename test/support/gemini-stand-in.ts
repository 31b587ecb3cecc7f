import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '#service';

export const FAKE_KEY = 'fake-server-gemini-key';

export interface Call {
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
  at: number;
  /** The caller hung up before it had an answer. */
  abandoned: boolean;
}

export type Reply = (response: ServerResponse, call: Call) => unknown;

export const USAGE = {
  promptTokenCount: 1400,
  candidatesTokenCount: 300,
  thoughtsTokenCount: 100,
  totalTokenCount: 1800,
};

export function json(status: number, body: unknown): Reply {
  return (response) => response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
}

export function candidates(list: unknown, rest: object = {}): Reply {
  return json(200, { candidates: list, usageMetadata: USAGE, modelVersion: 'gemini-stand-in', ...rest });
}

export function answerText(text: string, finishReason = 'STOP'): Reply {
  return candidates([{ content: { role: 'model', parts: [{ text }] }, finishReason, index: 0 }]);
}

export function answer(value: unknown): Reply {
  return answerText(JSON.stringify(value));
}

export function googleError(code: number, status: string, message: string, details?: object[]): Reply {
  return json(code, { error: { code, message, status, details } });
}

export function detail(type: string, fields: object): object {
  return { '@type': `type.googleapis.com/google.rpc.${type}`, ...fields };
}

export function quotaError(retryDelay: string, ...quotaIds: string[]): Reply {
  return googleError(429, 'RESOURCE_EXHAUSTED', 'You exceeded your current quota.', [
    detail('QuotaFailure', { violations: quotaIds.map((quotaId) => ({ quotaId })) }),
    detail('RetryInfo', { retryDelay }),
  ]);
}

export function after(ms: number, reply: Reply): Reply {
  return (response, call) => sleep(ms).then(() => reply(response, call));
}

export const OVERLOADED = googleError(503, 'UNAVAILABLE', 'The model is overloaded.');
export const BARE_429 = googleError(429, 'RESOURCE_EXHAUSTED', 'Resource has been exhausted (e.g. check quota).');
export const INVALID_KEY = googleError(400, 'INVALID_ARGUMENT', 'API key not valid.', [
  detail('ErrorInfo', { reason: 'API_KEY_INVALID' }),
]);
export const MODEL_FOUND = json(200, { name: 'models/stand-in', supportedGenerationMethods: ['generateContent'] });
export const SILENCE: Reply = () => undefined;

/** Google's real answer quotes the key. */
export const SUSPENDED: Reply = (response, call) => {
  const message = `Permission denied: Consumer 'api_key:${String(call.headers['x-goog-api-key'])}' has been suspended.`;
  googleError(403, 'PERMISSION_DENIED', message, [detail('ErrorInfo', { reason: 'CONSUMER_SUSPENDED' })])(
    response,
    call,
  );
};

/** A loopback server that answers the real SDK as Gemini does. */
export class GeminiStandIn {
  url = '';
  /** The requests to generate since the last `reply`. */
  calls: Call[] = [];
  keyChecks: Call[] = [];
  keyCheckReply = MODEL_FOUND;
  #replies: Reply[] = [OVERLOADED];

  readonly #server = createServer((request, response) => {
    text(request).then(
      (body) => {
        const call: Call = { url: request.url ?? '', headers: request.headers, body, at: Date.now(), abandoned: false };
        response.once('close', () => (call.abandoned = !response.writableFinished));
        if (request.method === 'GET') return this.keyChecks.push(call) && this.keyCheckReply(response, call);
        return this.#replies[Math.min(this.calls.push(call), this.#replies.length) - 1]!(response, call);
      },
      () => undefined,
    );
  });

  static async start(): Promise<GeminiStandIn> {
    const standIn = new GeminiStandIn();
    standIn.url = `http://127.0.0.1:${await listen(standIn.#server, '127.0.0.1', 0, { host: '', port: '' })}`;
    return standIn;
  }

  /** The settings that point a server at this stand-in. */
  get env(): { GEMINI_API_KEY: string; GEMINI_BASE_URL: string } {
    return { GEMINI_API_KEY: FAKE_KEY, GEMINI_BASE_URL: this.url };
  }

  /** Answers the next calls with these, in order, and all later ones with the last. */
  reply(...replies: Reply[]): void {
    this.#replies = replies;
    this.calls = [];
  }

  stop(): void {
    this.#server.close().closeAllConnections();
  }
}
