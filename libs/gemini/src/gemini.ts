import type { GoogleGenAI, GoogleGenAIOptions, MediaResolution, ThinkingConfig, ThinkingLevel } from '@google/genai';
import { BiomError } from '#biometry';
import { SetupError, usesVertex, type Settings } from '#settings';
import { NO_TOKENS, readAnswer, type GeminiAnswer } from './answer.js';
import { classify, type GeminiFailure } from './failures.js';
import { ANSWER_SCHEMA, INSTRUCTION, REQUEST } from './prompt.js';

export interface ReportFile {
  kind: 'pdf' | 'image';
  parts: { mimeType: string; bytes: Uint8Array }[];
}

export interface CallOptions {
  /** Null for the server's own key. */
  callersKey: string | null;
  signal: AbortSignal;
}

const DEVELOPER_API = 'https://generativelanguage.googleapis.com';
// Thinking counts against the limit, so an answer that was cut off is asked for again with more room.
const OUTPUT_TOKENS = { usual: 8192, more: 32_768 };

/** One call at a time, with no retry of its own: the queue does that. */
export class Gemini {
  readonly hasServerKey: boolean;
  #serverClient?: GoogleGenAI;

  constructor(private readonly settings: Settings) {
    const hasKey = usesVertex(settings) || settings.GEMINI_API_KEY !== undefined;
    this.hasServerKey = hasKey && settings.BIOMAI_ENGINE !== 'local';
  }

  /** Loads the SDK ahead of the first report. A server that has no key never pays for it. */
  async warmUp(): Promise<void> {
    if (this.hasServerKey) await this.clientFor(null);
  }

  async transcribe(file: ReportFile, options: CallOptions & { moreRoom: boolean }): Promise<GeminiAnswer> {
    const model = this.settings.GEMINI_MODEL;
    const client = await this.clientFor(options.callersKey);
    const media = file.parts.map(({ mimeType, bytes }) => ({
      inlineData: { mimeType, data: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64') },
    }));
    try {
      const response = await client.models.generateContent({
        model,
        contents: [{ role: 'user', parts: [...media, { text: REQUEST }] }],
        config: {
          systemInstruction: INSTRUCTION,
          responseMimeType: 'application/json',
          responseJsonSchema: ANSWER_SCHEMA,
          maxOutputTokens: options.moreRoom ? OUTPUT_TOKENS.more : OUTPUT_TOKENS.usual,
          mediaResolution: `MEDIA_RESOLUTION_${file.kind === 'pdf' ? 'MEDIUM' : 'HIGH'}` as MediaResolution,
          thinkingConfig: this.thinking(),
          // Left on, the SDK sends and bills the whole request again for as long as the model asks.
          automaticContinuation: false,
          abortSignal: options.signal,
        },
      });
      return readAnswer(response, model);
    } catch (error) {
      options.signal.throwIfAborted();
      return { tokens: NO_TOKENS, failure: classify(error) };
    }
  }

  /** Null if the key may use the model. Nothing is generated, so this says nothing of quota or credit. */
  async check({ callersKey, signal }: CallOptions): Promise<GeminiFailure | null> {
    const client = await this.clientFor(callersKey);
    const config = { abortSignal: signal };
    return client.models.get({ model: this.settings.GEMINI_MODEL, config }).then(() => null, classify);
  }

  private async clientFor(callersKey: string | null): Promise<GoogleGenAI> {
    const { GoogleGenAI } = await import('@google/genai');
    if (callersKey !== null) return new GoogleGenAI(this.optionsForKey(checkedKey(callersKey)));
    return (this.#serverClient ??= new GoogleGenAI(this.serverOptions()));
  }

  private serverOptions(): GoogleGenAIOptions {
    const { GEMINI_API_KEY, GEMINI_BASE_URL, GOOGLE_API_KEY, GOOGLE_CLOUD_PROJECT, GOOGLE_CLOUD_LOCATION } =
      this.settings;
    if (usesVertex(this.settings)) {
      const account = GOOGLE_CLOUD_PROJECT
        ? { project: GOOGLE_CLOUD_PROJECT, location: GOOGLE_CLOUD_LOCATION }
        : { apiKey: GOOGLE_API_KEY };
      return { vertexai: true, ...account, httpOptions: GEMINI_BASE_URL ? { baseUrl: GEMINI_BASE_URL } : {} };
    }
    // Given no key, the SDK would look for other credentials on the machine.
    if (!GEMINI_API_KEY) throw new SetupError('GEMINI_API_KEY is not set.');
    return this.optionsForKey(GEMINI_API_KEY);
  }

  private optionsForKey(apiKey: string): GoogleGenAIOptions {
    return { apiKey, vertexai: false, httpOptions: { baseUrl: this.settings.GEMINI_BASE_URL ?? DEVELOPER_API } };
  }

  private thinking(): ThinkingConfig | undefined {
    const { GEMINI_THINKING_LEVEL: level, GEMINI_MODEL: model } = this.settings;
    // Models before Gemini 3 refuse any level.
    if (level === 'none' || (level === 'auto' && /gemini-[12]\./.test(model))) return undefined;
    return { thinkingLevel: (level === 'auto' ? 'LOW' : level.toUpperCase()) as ThinkingLevel };
  }
}

export function isWellFormedKey(key: string): boolean {
  return /^[!-~]+$/.test(key);
}

/** An empty key would make the SDK bill the server's, and a line break would make it throw an error that quotes it. */
export function checkedKey(key: string): string {
  if (isWellFormedKey(key)) return key;
  throw new BiomError('GEMINI_KEY_REJECTED', 'X-Gemini-API-Key may hold only visible ASCII characters. Copy it again.');
}
