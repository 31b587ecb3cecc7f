import type { ErrorBody } from './errors.js';
import type { BiomResult } from './result.js';

export const ENGINES = ['auto', 'local', 'gemini'] as const;
export type Engine = (typeof ENGINES)[number];

export const JOB_STATUSES = ['queued', 'running', 'succeeded', 'failed', 'cancelled'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

export interface JobView {
  id: string;
  status: JobStatus;
  result: BiomResult | null;
  error: ErrorBody | null;
}

export const BUCKETS = ['biomai', 'biomai_byok', 'biomjson', 'retrieve'] as const;
export type Bucket = (typeof BUCKETS)[number];

export interface BucketUsage {
  used: number;
  limit: number;
  resets_in_seconds: number;
}

export interface Usage {
  auth_type: 'public' | 'authenticated';
  user_id: string | null;
  engines: Record<Bucket, BucketUsage>;
  keys: {
    biomapi: { provided: boolean; valid?: boolean; user_id?: string };
    gemini: { provided: boolean; valid?: boolean };
  };
}

export const SERVER_STATES = ['operational', 'degraded', 'error'] as const;

export interface ServerStatus {
  status: (typeof SERVER_STATES)[number];
  gemini_api_connected: boolean;
  db_connected: boolean;
  db_records: number | null;
  gemini_llm: string;
  environment: string;
  app_version: string;
  schema_version: string;
  db_id: string | null;
  /** The server's default engine. `auto` sends a file to Google only when there is a key: the server's or the caller's. */
  engine: Engine;
  /** Whether the server has a Gemini key of its own, working or not. */
  gemini_configured: boolean;
  calculator_url: string | null;
}

export const EXPORT_FORMATS = ['csv', 'json', 'xlsx', 'fhir'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];
