import { applyDecorators } from '@nestjs/common';
import { ApiHeader, ApiResponse } from '@nestjs/swagger';
import { ERROR_STATUS, type ErrorCode } from '#biometry';
import { ref } from './schema-parts.js';

/** What each code means, for the reference. The message in an answer is more exact. */
const MEANINGS: Record<ErrorCode, string> = {
  BAD_REQUEST: 'A field, or the request itself, is malformed.',
  NO_FILE: 'The form has no file.',
  EMPTY_FILE: 'The file is empty.',
  UNSUPPORTED_FILE_TYPE: 'The file is not of a supported type.',
  UNREADABLE_FILE: 'The file is broken or cut off.',
  PASSWORD_PROTECTED: 'The PDF needs a password to open.',
  INVALID_JSON: 'The text is not JSON.',
  INVALID_PIN: 'The PIN is not two words and six digits.',
  ENGINE_UNAVAILABLE: 'Gemini was asked for, and there is no key or it is switched off.',
  GEMINI_KEY_REJECTED: "Google rejected the caller's Gemini key.",
  UNAUTHORIZED: 'The server needs a valid API key.',
  NOT_FOUND: 'There is no such route.',
  JOB_NOT_FOUND: 'The job is unknown, erased or expired.',
  PIN_NOT_FOUND: 'The PIN is unknown, wrong, expired or destroyed.',
  UPLOAD_TIMEOUT: 'The upload was too slow.',
  FILE_TOO_LARGE: 'The file has too many bytes.',
  TOO_MANY_PAGES: 'The file has too many pages.',
  TOO_MANY_PIXELS: 'An image has too many pixels.',
  JSON_TOO_DEEP: 'The JSON is nested too deeply.',
  EXPORT_TOO_LARGE: 'The export has too many reports or bytes.',
  VALIDATION_ERROR: 'The JSON does not fit the schema; `details` names each field.',
  UNSUPPORTED_SCHEMA_VERSION: 'The JSON is of another major schema version.',
  NO_BIOMETRY_FOUND: 'The file holds no biometry.',
  MULTIPLE_PATIENTS: 'The file holds more than one patient.',
  RATE_LIMIT_EXCEEDED: 'A quota or the burst limit is used up.',
  INTERNAL_ERROR: 'The server failed.',
  GEMINI_BAD_ANSWER: "Gemini's answer is unusable.",
  GEMINI_UNAVAILABLE: 'Gemini is down or refuses the server.',
  QUEUE_FULL: 'The queue is full.',
  SERVICE_UNAVAILABLE: 'A part of the server is down or busy.',
  TIMEOUT: 'The time limit passed.',
};

const BODY_ERRORS: ErrorCode[] = ['BAD_REQUEST', 'UPLOAD_TIMEOUT', 'SERVICE_UNAVAILABLE'];
const JSON_ERRORS: ErrorCode[] = ['INVALID_JSON', 'JSON_TOO_DEEP', 'VALIDATION_ERROR', 'UNSUPPORTED_SCHEMA_VERSION'];

export const EXPORT_ERRORS: ErrorCode[] = [...BODY_ERRORS, ...JSON_ERRORS, 'EXPORT_TOO_LARGE'];

export const UPLOAD_ERRORS: ErrorCode[] = [
  ...BODY_ERRORS,
  'NO_FILE',
  'EMPTY_FILE',
  'UNSUPPORTED_FILE_TYPE',
  'FILE_TOO_LARGE',
  'ENGINE_UNAVAILABLE',
  'GEMINI_KEY_REJECTED',
  'QUEUE_FULL',
];

export const READING_ERRORS: ErrorCode[] = [
  ...JSON_ERRORS,
  'UNREADABLE_FILE',
  'PASSWORD_PROTECTED',
  'TOO_MANY_PAGES',
  'TOO_MANY_PIXELS',
  'NO_BIOMETRY_FOUND',
  'MULTIPLE_PATIENTS',
  'GEMINI_BAD_ANSWER',
  'GEMINI_UNAVAILABLE',
  'TIMEOUT',
];

const RETRY_AFTER = { 'Retry-After': { description: 'Seconds to wait.', schema: { type: 'integer' } } };

export function ApiAnswer(status: number, schema: string, description: string): MethodDecorator {
  return ApiResponse({ status, description, schema: ref(schema) });
}

/** One response for each status, with an example for each code. */
export function ApiErrors(...codes: ErrorCode[]): MethodDecorator & ClassDecorator {
  const responses = [...new Set(codes.map((code) => ERROR_STATUS[code]))].map((status) => {
    const own = codes.filter((code) => ERROR_STATUS[code] === status);
    const examples = own.map(
      (code) => [code, { value: { success: false, error: { code, message: MEANINGS[code] } } }] as const,
    );
    return ApiResponse({
      status,
      description: own.map((code) => `\`${code}\`: ${MEANINGS[code]}`).join('\n\n'),
      headers: status === 429 || status === 503 ? RETRY_AFTER : undefined,
      content: { 'application/json': { schema: ref('Error'), examples: Object.fromEntries(examples) } },
    });
  });
  return applyDecorators(...responses);
}

export function ApiGeminiKey(): MethodDecorator {
  const description = "The caller's own Gemini key, used for this request only.";
  return ApiHeader({ name: 'X-Gemini-API-Key', required: false, description });
}
