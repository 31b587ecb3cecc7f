import type { GenerateContentResponse } from '@google/genai';
import type { BiomAiExtraction, LlmApiMetrics, Measurements } from '#biometry';
import { readModelAnswer } from '#biomjson';
import type { FailureReason, GeminiFailure } from './failures.js';

export type TokenCounts = Omit<LlmApiMetrics, 'cache_hit_ratio'>;

export interface Transcript {
  measurements: Measurements;
  multiplePatients: boolean;
  model: string;
}

/** Tokens are billed, and so counted, whether or not the answer is of use. */
export type GeminiAnswer = { tokens: TokenCounts } & ({ transcript: Transcript } | { failure: GeminiFailure });

export const NO_TOKENS: TokenCounts = {
  prompt_token_count: 0,
  cached_content_token_count: 0,
  candidates_token_count: 0,
  thoughts_token_count: 0,
  total_token_count: 0,
};

const BLOCKED = ['SAFETY', 'SPII', 'PROHIBITED_CONTENT', 'BLOCKLIST', 'IMAGE_SAFETY'];

export function readAnswer(response: GenerateContentResponse, modelAskedFor: string): GeminiAnswer {
  const usage = response.usageMetadata;
  const tokens: TokenCounts = {
    prompt_token_count: usage?.promptTokenCount ?? 0,
    cached_content_token_count: usage?.cachedContentTokenCount ?? 0,
    candidates_token_count: usage?.candidatesTokenCount ?? 0,
    thoughts_token_count: usage?.thoughtsTokenCount ?? 0,
    total_token_count: usage?.totalTokenCount ?? 0,
  };
  const fail = (reason: GeminiFailure['reason']): GeminiAnswer => ({ tokens, failure: { reason } });

  const candidate = response.candidates?.[0];
  const ending: string | undefined = candidate?.finishReason;
  if (response.promptFeedback?.blockReason || BLOCKED.includes(ending ?? '')) return fail('blocked');
  if (!candidate) return fail('empty');
  if (ending === 'MAX_TOKENS') return fail('cut_off');
  if (ending === 'RECITATION' || ending === 'OTHER') return fail('stopped');
  if (ending !== 'STOP') return fail('unknown_ending');
  const text = response.text?.trim();
  if (!text) return fail('empty');

  try {
    const value = JSON.parse(text) as { multiple_patients?: unknown };
    const measurements = readModelAnswer(value);
    const model = response.modelVersion ?? modelAskedFor;
    return { tokens, transcript: { measurements, multiplePatients: value.multiple_patients === true, model } };
  } catch {
    return fail('malformed');
  }
}

export function addTokens(a: TokenCounts, b: TokenCounts): TokenCounts {
  const sum = { ...a };
  for (const name of Object.keys(sum) as (keyof TokenCounts)[]) sum[name] += b[name];
  return sum;
}

/** The calls made for one report so far. */
export interface GeminiHistory {
  failures: FailureReason[];
  tokens: TokenCounts;
  delayMs: number;
}

export type Provenance = Omit<BiomAiExtraction, 'timestamp' | 'filename'>;

export function provenanceOf(model: string, byok: boolean, history: GeminiHistory, responseMs: number): Provenance {
  const { tokens, failures, delayMs } = history;
  const ratio = tokens.prompt_token_count && tokens.cached_content_token_count / tokens.prompt_token_count;
  return {
    method: 'BiomAI',
    byok,
    llm: model,
    input_schema_version: null,
    llm_api_metrics: { ...tokens, cache_hit_ratio: Number(ratio.toFixed(4)) },
    llm_performance: {
      llm_response_time_seconds: responseMs / 1000,
      retry_attempts: failures.length,
      total_retry_delay_seconds: delayMs / 1000,
    },
  };
}
