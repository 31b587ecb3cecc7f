import { SCHEMA_VERSION, withWarning, type BiomResult, type Extraction, type Warning } from '#biometry';
import type { Ticket } from '#jobs';
import { verify, type LocalReading } from '#readers';
import { APP_VERSION } from '#settings';
import type { Transcribed } from './gemini-calls.js';

export function resultOf(
  { filename, requestId }: Ticket,
  reading: LocalReading | null,
  answer: Transcribed | null,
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
