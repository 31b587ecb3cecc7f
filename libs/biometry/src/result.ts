import type { DeviceName, Manufacturer, PkDeviceName } from './devices.js';
import type { EvidenceName } from './evidence.js';
import type { EyeField, EyeSide, FieldPath, Gender, LensStatus, PosteriorField, PostRefractive } from './fields.js';
import type { LabelPath } from './labels.js';
import type { WarningKind } from './warnings.js';

export const SCHEMA_VERSION = '1.0.0';

export type Eye = Record<EyeField, number | null> & {
  lens_status: LensStatus | null;
  post_refractive: PostRefractive | null;
};
export type PosteriorEye = Record<PosteriorField, number | null>;

export interface Patient {
  /** Capital initials, never the whole name. */
  name: string | null;
  id: string | null;
  date_of_birth: string | null;
  gender: Gender | null;
}

export interface BiometryData extends Record<EyeSide, Eye> {
  biometer: { device_name: DeviceName; manufacturer: Manufacturer };
  patient: Patient;
  exam_date: string | null;
}

export interface PosteriorKeratometry extends Record<EyeSide, PosteriorEye> {
  pk_device_name: PkDeviceName;
}

export interface ExtraData {
  notes: string | null;
  posterior_keratometry: PosteriorKeratometry | null;
}

/** What a report says, without where it came from. */
export interface Measurements {
  data: BiometryData;
  extra_data: ExtraData | null;
}

export interface LlmApiMetrics {
  prompt_token_count: number;
  cached_content_token_count: number;
  candidates_token_count: number;
  thoughts_token_count: number;
  total_token_count: number;
  cache_hit_ratio: number;
}

export interface LlmPerformance {
  llm_response_time_seconds: number;
  retry_attempts: number;
  total_retry_delay_seconds: number;
}

interface ExtractionBase {
  timestamp: string;
  filename: string | null;
}

export interface BiomAiExtraction extends ExtractionBase {
  method: 'BiomAI';
  byok: boolean;
  llm: string | null;
  input_schema_version: string | null;
  /** Null only in a re-uploaded result that came without them. */
  llm_api_metrics: LlmApiMetrics | null;
  llm_performance: LlmPerformance | null;
}

export interface BiomDirectExtraction extends ExtractionBase {
  method: 'BiomDIRECT';
  input_schema_version: string;
  reader: string | null;
}

export type Extraction = BiomAiExtraction | BiomDirectExtraction;

export const FIELD_STATES = ['confirmed', 'unconfirmed', 'conflict'] as const;
export const VERIFICATION_STATUSES = ['verified', 'review', 'unchecked'] as const;
export type FieldState = (typeof FIELD_STATES)[number];

/** x, y, width and height, as fractions of the page as it was uploaded. */
export type PageBox = [number, number, number, number];

/** The five questions that a number must answer to be confirmed. */
export const DOUBT_KINDS = ['digits', 'field', 'eye', 'meaning', 'patient'] as const;
export type DoubtKind = (typeof DOUBT_KINDS)[number];

export interface Doubt {
  kind: DoubtKind;
  /** A sentence for a clinician. */
  reason: string;
}

// The optional members below are in every new result. One that was saved or shared by an earlier release may lack them.

export interface FieldCheck<Value = number> {
  state: FieldState;
  /** Only in a conflict: the values that the evidence gave. */
  candidates?: Value[];
  page: number | null;
  box: PageBox | null;
  /** Empty when it is confirmed. */
  doubts?: Doubt[];
  evidence?: EvidenceName[];
}

export interface Warning {
  code: string;
  kind?: WarningKind;
  fields: string[];
  message: string;
}

export interface Verification {
  status: (typeof VERIFICATION_STATUSES)[number];
  fields: Partial<Record<FieldPath, FieldCheck>>;
  labels?: Partial<Record<LabelPath, FieldCheck<string>>>;
  warnings: Warning[];
}

export interface BiomPin {
  pin: string;
  expires_at: string;
  db_id: string;
}

export interface Metadata {
  schema_version: string;
  app_version: string;
  request_id: string | null;
  extraction: Extraction;
  verification: Verification;
}

export interface BiomResult extends Measurements {
  metadata: Metadata;
  biompin: BiomPin | null;
}
