import type { ErrorCode, ErrorDetail } from '#biometry';

/** Failures that the client names itself, because no BiomAPI server did. */
export type ClientErrorCode = 'INVALID_OPTION' | 'NETWORK_ERROR' | 'UNEXPECTED_RESPONSE' | 'JOB_CANCELLED';

interface Particulars {
  status?: number;
  details?: ErrorDetail[];
  retryAfterSeconds?: number;
  requestId?: string;
}

/** Every failure of a call, except an abort, which rejects with the signal's reason. */
export class BiomApiError extends Error {
  override readonly name = 'BiomApiError';
  /** The HTTP status; for a failed job, the one that `/process` would have given. Null when there was no answer. */
  readonly status: number | null;
  readonly details: ErrorDetail[];
  readonly retryAfterSeconds: number | null;
  readonly requestId: string | null;

  constructor(
    readonly code: ErrorCode | ClientErrorCode,
    message: string,
    { status, details, retryAfterSeconds, requestId }: Particulars = {},
  ) {
    super(message);
    this.status = status ?? null;
    this.details = details ?? [];
    this.retryAfterSeconds = retryAfterSeconds ?? null;
    this.requestId = requestId ?? null;
  }
}
