export {
  addTokens,
  NO_TOKENS,
  provenanceOf,
  type GeminiAnswer,
  type GeminiHistory,
  type Provenance,
  type Transcript,
} from './answer.js';
export { errorFor, isKeysFault, retryDelayMs, type FailureReason, type GeminiFailure } from './failures.js';
export * from './gemini.js';
