import type { BiomResult, EyeSide } from '#biometry';

// What the archive's routes send, for the service and its pages alike. An error is `{detail}`, or `{field: [text]}`.

export const ROLES = ['viewer', 'editor', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export const MIN_PASSWORD_LENGTH = 8;
export const CSRF_HEADER = 'X-CSRF-Token';

/** Paperless's shape of a list. */
export interface Listing<Item> {
  count: number;
  next: string | null;
  previous: string | null;
  results: Item[];
}

export interface Account {
  id: number;
  username: string;
  role: Role;
  /** Sees every patient, and documents not yet filed. Always true of an admin. */
  all_patients: boolean;
  is_active: boolean;
  /** The grants. */
  patients: number[];
}

export interface Session {
  needs_setup: boolean;
  user: Account | null;
  /** To be sent in `CSRF_HEADER` with every write that relies on the cookie. */
  csrf_token: string | null;
}

export interface TokenInfo {
  id: number;
  name: string;
  created: string;
}

export interface PatientSummary {
  id: number;
  /** The id that the clinic's devices print. */
  clinic_id: string;
  date_of_birth: string;
  /** Initials, until someone types more. */
  name: string;
}

export const CHART_MEASURES = ['AL', 'K1_magnitude', 'K2_magnitude'] as const;
export type ChartMeasure = (typeof CHART_MEASURES)[number];

export interface Series {
  points: { date: string; value: number; document: number }[];
  /** The least-squares slope; null when the points span too short a time for it to mean anything. */
  change_per_year: number | null;
}

export interface PatientDetail extends PatientSummary {
  /** Newest first. */
  timeline: { id: number; title: string; created: string; has_result: boolean; needs_review: boolean }[];
  /** Leaves out whatever is waiting for review. */
  chart: Record<EyeSide, Record<ChartMeasure, Series>>;
}

export const REVIEW_REASONS = {
  values: 'Some values are unconfirmed or unusual.',
  no_identity: "The patient's id or birth date could not be read.",
  no_exam_date: 'The date of the examination could not be read.',
  identity_conflict: 'The id, birth date and initials do not all agree with a known patient.',
  identity_unconfirmed:
    'The id or birth date may have been misread, and no known patient has both. Compare them with the report.',
  not_granted: 'It matches no patient whom the uploader may see.',
  multiple_patients: 'The file holds more than one patient.',
  unreadable: 'The file could not be read.',
} as const;
export type ReviewReason = keyof typeof REVIEW_REASONS;

export interface Note {
  id: number;
  note: string;
  created: string;
  user: { id: number; username: string; first_name: string; last_name: string };
}

/** Paperless's document, with three keys of our own at the end. */
export interface ArchiveDocument {
  id: number;
  title: string;
  content: string;
  correspondent: number | null;
  document_type: number | null;
  storage_path: number | null;
  tags: number[];
  created: string;
  created_date: string;
  modified: string;
  added: string;
  deleted_at: string | null;
  archive_serial_number: number | null;
  original_file_name: string;
  archived_file_name: null;
  mime_type: string;
  page_count: number | null;
  notes: Note[];
  custom_fields: { field: number; value: unknown }[];
  owner: number | null;
  user_can_change: boolean;
  is_shared_by_requester: false;
  /** `highlights` is HTML: escaped text, with `<span class="match">` around each hit. */
  __search_hit__?: { score: number; rank: number; highlights: string; note_highlights: string };
  patient: PatientSummary | null;
  /** Empty unless it is in the review queue. */
  review_reasons: ReviewReason[];
  has_result: boolean;
}

export const STAGES = ['text', 'thumbnail', 'biometry', 'date'] as const;

export interface StageEvent {
  stage: (typeof STAGES)[number];
  status: 'started' | 'completed' | 'skipped' | 'failed';
  message: string | null;
  at: string;
}

/** Paperless's task, which is one run of the pipeline, with `stages` of our own. */
export interface Task {
  id: number;
  task_id: string;
  task_name: 'consume_file';
  task_file_name: string;
  type: 'auto_task' | 'manual_task';
  status: 'PENDING' | 'STARTED' | 'SUCCESS' | 'FAILURE' | 'REVOKED';
  result: string | null;
  date_created: string;
  date_done: string | null;
  acknowledged: boolean;
  related_document: string | null;
  owner: number | null;
  stages: StageEvent[];
}

export interface DocumentBiometry {
  result: BiomResult | null;
  /** What was read from the page, once a person's version has taken its place. */
  first_reading: BiomResult | null;
  reviewed: { by: string; at: string } | null;
  /** Patients whom the caller may see, with the report's id or birth date. */
  candidates: PatientSummary[];
}

export const CONFLICT_MODES = ['ask', 'replace', 'keep_both'] as const;
export type ConflictMode = (typeof CONFLICT_MODES)[number];

export type UploadOutcome = { filename: string } & (
  | { status: 'stored'; document: number; task_id: string }
  | { status: 'duplicate'; document: number; title: string; in_trash: boolean }
  | { status: 'refused'; message: string }
);

export interface AuditEntry {
  id: number;
  at: string;
  /** Null for the archive's own work, and for a log-in under an unknown name. */
  username: string | null;
  address: string | null;
  action: string;
  /** Numbers only, so that erasing a patient leaves nothing of them here. */
  subject: Record<string, number | number[] | null>;
}
