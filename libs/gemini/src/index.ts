export { NO_TOKENS, type GeminiAnswer, type GeminiHistory } from './answer.js';
export { attempt, type AttemptOutcome, type Transcribed } from './attempt.js';
export { errorFor, isKeysFault, retryDelayMs, type FailureReason, type GeminiFailure } from './failures.js';
export * from './gemini.js';
