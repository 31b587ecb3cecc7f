import { BUCKETS, ENGINES, ERROR_STATUS, EXPORT_FORMATS, JOB_STATUSES, LIMITS, SERVER_STATES } from '#biometry';
import { EXAMPLE_RESULT } from './examples.js';
import { RESULT } from './result-schemas.js';
import { choice, each, flag, integer, listOf, object, orNull, ref, text, type Schema } from './schema-parts.js';

const error = object(
  { code: choice(Object.keys(ERROR_STATUS)), message: text('Says what to do next.') },
  { details: listOf(object({ field: text(), message: text() }), 'On validation, each field that is at fault.') },
);
const receipt = { id: text('Also the key to the result.'), status: choice(JOB_STATUSES) };
const EXAMPLE_ID = '9f2c'.repeat(16);

export const API_SCHEMAS: Record<string, Schema> = {
  Error: object({ success: { type: 'boolean', enum: [false] }, error }),
  JobReceipt: { ...object(receipt), example: { id: EXAMPLE_ID, status: 'queued' } },
  Job: {
    ...object({ ...receipt, result: orNull(RESULT), error: orNull(error) }),
    example: { id: EXAMPLE_ID, status: 'succeeded', result: EXAMPLE_RESULT, error: null },
  },
  ExportRequest: {
    ...object(
      {
        responses: {
          ...listOf(
            object({ json_data: { type: 'object', description: 'A saved result.' } }, { filename: orNull(text()) }),
          ),
          maxItems: LIMITS.exportReports,
        },
      },
      { formats: listOf(choice(EXPORT_FORMATS), 'For /export only. The default is csv and json.') },
    ),
    example: { responses: [{ json_data: EXAMPLE_RESULT, filename: 'report.json' }] },
  },
  BucketUsage: {
    ...object({ used: integer(), limit: integer(), resets_in_seconds: integer('Until the oldest use drops out.') }),
    example: { used: 2, limit: 300, resets_in_seconds: 86_100 },
  },
  Usage: object({
    auth_type: choice(['public', 'authenticated']),
    user_id: orNull(text()),
    engines: object(each(BUCKETS, ref('BucketUsage'))),
    keys: object({
      biomapi: object({ provided: flag() }, { valid: flag(), user_id: text() }),
      gemini: object({ provided: flag() }, { valid: flag('Only with ?validate=true.') }),
    }),
  }),
  Status: object({
    status: choice(SERVER_STATES, '`degraded` when a part is down, `error` when nothing can be read or retrieved.'),
    gemini_api_connected: flag(),
    db_connected: flag('Whether the pin-service and its database answer.'),
    db_records: orNull(integer('Live shares; an estimate when there are many.')),
    gemini_llm: text(),
    environment: text(),
    app_version: text(),
    schema_version: text(),
    db_id: orNull(text()),
    engine: choice(ENGINES, "The server's default."),
    gemini_configured: flag('Whether the server has a Gemini key of its own, so that `auto` sends files to Google.'),
    calculator_url: orNull(text('A link template with {pin}.')),
  }),
  Health: object({ status: choice(['ok']) }),
};
