/** Every failure that a caller can see, with its HTTP status. */
export const ERROR_STATUS = {
  BAD_REQUEST: 400,
  NO_FILE: 400,
  EMPTY_FILE: 400,
  UNSUPPORTED_FILE_TYPE: 400,
  UNREADABLE_FILE: 400,
  PASSWORD_PROTECTED: 400,
  INVALID_JSON: 400,
  INVALID_PIN: 400,
  ENGINE_UNAVAILABLE: 400,
  GEMINI_KEY_REJECTED: 400,
  UNAUTHORIZED: 401,
  NOT_FOUND: 404,
  JOB_NOT_FOUND: 404,
  PIN_NOT_FOUND: 404,
  UPLOAD_TIMEOUT: 408,
  FILE_TOO_LARGE: 413,
  TOO_MANY_PAGES: 413,
  TOO_MANY_PIXELS: 413,
  JSON_TOO_DEEP: 413,
  EXPORT_TOO_LARGE: 413,
  VALIDATION_ERROR: 422,
  UNSUPPORTED_SCHEMA_VERSION: 422,
  NO_BIOMETRY_FOUND: 422,
  MULTIPLE_PATIENTS: 422,
  RATE_LIMIT_EXCEEDED: 429,
  INTERNAL_ERROR: 500,
  GEMINI_BAD_ANSWER: 502,
  GEMINI_UNAVAILABLE: 503,
  QUEUE_FULL: 503,
  SERVICE_UNAVAILABLE: 503,
  TIMEOUT: 504,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

export interface ErrorDetail {
  field: string;
  message: string;
}

export interface ErrorBody {
  code: ErrorCode;
  message: string;
  details?: ErrorDetail[];
}

export interface ErrorEnvelope {
  success: false;
  error: ErrorBody;
}

/** The message goes to the caller and says what to do next. It may quote their input, so only the code is logged. */
export class BiomError extends Error {
  override readonly name = 'BiomError';
  readonly details?: ErrorDetail[];
  readonly retryAfterSeconds?: number;

  constructor(
    readonly code: ErrorCode,
    message: string,
    extra: { details?: ErrorDetail[]; retryAfterSeconds?: number } = {},
  ) {
    super(message);
    this.details = extra.details;
    this.retryAfterSeconds = extra.retryAfterSeconds;
  }

  get status(): number {
    return ERROR_STATUS[this.code];
  }

  toBody(): ErrorBody {
    return { code: this.code, message: this.message, ...(this.details && { details: this.details }) };
  }
}
