import {
  DEVICE_NAMES,
  DOUBT_KINDS,
  EVIDENCE,
  EVIDENCE_NAMES,
  EYE_FIELDS,
  EYES,
  FIELD_STATES,
  GENDERS,
  LABEL_PATHS,
  LENS_STATUSES,
  MANUFACTURERS,
  PK_DEVICE_NAMES,
  POST_REFRACTIVE,
  POSTERIOR_FIELDS,
  VERIFICATION_STATUSES,
  WARNING_KINDS,
  type FieldSpec,
} from '#biometry';
import { NO_TOKENS } from '#gemini';
import { EXAMPLE_RESULT } from './examples.js';
import { choice, each, flag, integer, listOf, number, object, orNull, ref, text, type Schema } from './schema-parts.js';

function measured(fields: Record<string, FieldSpec>): Record<string, Schema> {
  const schemas = Object.entries(fields).map(([name, { label, unit, min, max, decimals }]) => {
    const schema = (decimals === 0 ? integer : number)(unit ? `${label}, ${unit}` : label);
    return [name, orNull({ ...schema, minimum: min, maximum: max })] as const;
  });
  return Object.fromEntries(schemas);
}

// What is optional here and in Verification is missing from a share that an earlier release stored.
function check(candidate: Schema): Schema {
  return object(
    {
      state: choice(FIELD_STATES, 'Unconfirmed with a null value: it is printed, but could not be read.'),
      page: orNull(integer('From 1.')),
      box: orNull({
        ...listOf({ type: 'number', minimum: 0, maximum: 1 }, 'x, y, width and height, as fractions of the page.'),
        minItems: 4,
        maxItems: 4,
      }),
    },
    {
      candidates: listOf(candidate, 'In a conflict, the values that the evidence gave.'),
      doubts: listOf(ref('Doubt'), 'Why it is not confirmed. Empty when it is.'),
      evidence: listOf(ref('Evidence'), 'What speaks for the value.'),
    },
  );
}

const date = orNull({ ...text(), format: 'date' });
const moment = { ...text(), format: 'date-time' };
const stamp = { timestamp: moment, filename: orNull(text()) };

export const RESULT: Schema = object({
  data: ref('Data'),
  extra_data: orNull(
    object({
      notes: orNull(text()),
      posterior_keratometry: orNull(
        object({ pk_device_name: choice(PK_DEVICE_NAMES), ...each(EYES, ref('PosteriorEye')) }),
      ),
    }),
  ),
  metadata: object({
    schema_version: text(),
    app_version: text(),
    request_id: orNull(text()),
    extraction: { oneOf: [ref('BiomAiExtraction'), ref('BiomDirectExtraction')] },
    verification: ref('Verification'),
  }),
  biompin: orNull(
    object({
      pin: { ...text(), pattern: '^[a-z]+-[a-z]+-[0-9]{6}$' },
      expires_at: moment,
      db_id: { ...text('Changes only when all shares are wiped.'), format: 'uuid' },
    }),
  ),
});

export const RESULT_SCHEMAS: Record<string, Schema> = {
  Result: { ...RESULT, example: EXAMPLE_RESULT },
  Data: object({
    biometer: object({ device_name: choice(DEVICE_NAMES), manufacturer: choice(MANUFACTURERS) }),
    patient: object({
      name: orNull(text('Initials only.')),
      id: orNull(text()),
      date_of_birth: date,
      gender: orNull(choice(GENDERS)),
    }),
    ...each(EYES, ref('Eye')),
    exam_date: date,
  }),
  Eye: object({
    ...measured(EYE_FIELDS),
    lens_status: orNull(choice(LENS_STATUSES)),
    post_refractive: orNull(choice(POST_REFRACTIVE)),
  }),
  PosteriorEye: object(measured(POSTERIOR_FIELDS)),
  BiomAiExtraction: object({
    method: choice(['BiomAI'], 'Gemini produced the values.'),
    ...stamp,
    byok: flag("On the caller's own Gemini key."),
    llm: orNull(text()),
    input_schema_version: orNull(text('Null unless the result was uploaded again.')),
    llm_api_metrics: orNull(object({ ...each(Object.keys(NO_TOKENS), integer()), cache_hit_ratio: number() })),
    llm_performance: orNull(
      object({ llm_response_time_seconds: number(), retry_attempts: integer(), total_retry_delay_seconds: number() }),
    ),
  }),
  BiomDirectExtraction: object({
    method: choice(['BiomDIRECT'], 'Typed in, scripted, edited or read locally.'),
    ...stamp,
    input_schema_version: text(),
    reader: orNull(text('The local reader, such as iolmaster-700.')),
  }),
  Verification: object(
    {
      status: choice(VERIFICATION_STATUSES),
      fields: {
        type: 'object',
        description: 'One entry for each number found on a page, named like right_eye.AL.',
        additionalProperties: ref('FieldCheck'),
      },
      warnings: listOf(
        object({ code: text(), fields: listOf(text()), message: text() }, { kind: choice(WARNING_KINDS) }),
      ),
    },
    {
      labels: {
        type: 'object',
        description: 'The same for values that are no numbers. They change the status only through a warning.',
        properties: each(LABEL_PATHS, ref('LabelCheck')),
      },
    },
  ),
  FieldCheck: check(number()),
  LabelCheck: check(text()),
  Doubt: object({ kind: choice(DOUBT_KINDS), reason: text('A sentence for a clinician.') }),
  Evidence: choice(EVIDENCE_NAMES, EVIDENCE_NAMES.map((name) => `${name}: ${EVIDENCE[name]}.`).join(' ')),
};
