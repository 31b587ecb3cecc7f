export { addTokens, metricsOf, NO_TOKENS, type GeminiAnswer, type TokenCounts, type Transcript } from './answer.js';
export { errorFor, isKeysFault, retryDelayMs, type FailureReason, type GeminiFailure } from './failures.js';
export * from './gemini.js';
