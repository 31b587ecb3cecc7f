import {
  SCHEMA_VERSION,
  warningOf,
  withWarning,
  type BiomAiExtraction,
  type BiomResult,
  type Extraction,
  type Measurements,
  type Warning,
} from '#biometry';
import { verify, type LocalReading } from '#readers';
import { APP_VERSION } from '#settings';

export interface ModelAnswer {
  measurements: Measurements;
  provenance: Omit<BiomAiExtraction, 'timestamp' | 'filename'>;
}

/** Turns what was read into a checked result. The worker and `biomapi read` both end here, so they agree. */
export function resultOf(
  { filename, requestId }: { filename: string; requestId: string | null },
  reading: LocalReading | null,
  answer: ModelAnswer | null,
  warning?: Warning,
): BiomResult {
  const { data, extra_data, verification } = verify(reading, answer?.measurements ?? null);
  const stamp = { timestamp: new Date().toISOString(), filename };
  const extraction: Extraction = answer
    ? { ...answer.provenance, ...stamp }
    : { method: 'BiomDIRECT', ...stamp, input_schema_version: SCHEMA_VERSION, reader: reading?.reader ?? null };
  return {
    data,
    extra_data,
    metadata: {
      schema_version: SCHEMA_VERSION,
      app_version: APP_VERSION,
      request_id: requestId,
      extraction,
      verification: warning ? withWarning(verification, warning) : verification,
    },
    biompin: null,
  };
}

export function readLocallyInstead(why: string): Warning {
  return warningOf('GEMINI_FALLBACK', [], `${why}, so this report was read on the server alone.`);
}
