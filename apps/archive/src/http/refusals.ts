import { z } from 'zod';

/** An error in Paperless's shapes, which the archive's own routes use too. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly body: Record<string, string | string[]>,
    readonly retryAfterSeconds?: number,
  ) {
    super('refused');
  }
}

/** Also for what the caller may not see, so that the two cannot be told apart. */
export const notFound = (): Refusal => new Refusal(404, { detail: 'Not found.' });
export const forbidden = (detail = 'You do not have permission to perform this action.'): Refusal =>
  new Refusal(403, { detail });
export const invalid = (field: string, message: string): Refusal => new Refusal(400, { [field]: [message] });

export function parse<Value>(schema: z.ZodType<Value>, input: unknown, field = 'non_field_errors'): Value {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const errors = new Map<string, string[]>();
  for (const { path, message } of parsed.error.issues) {
    const name = typeof path[0] === 'string' ? path[0] : field;
    errors.set(name, [...new Set([...(errors.get(name) ?? []), message])]);
  }
  throw new Refusal(400, Object.fromEntries(errors));
}

export const MAX_ID = 2 ** 31 - 1;

/** Forms and some apps send numbers as text. */
export const wholeNumber = (min: number, max: number): z.ZodType<number> =>
  z.preprocess(
    (value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value),
    z.int().min(min).max(max),
  );

export const id = wholeNumber(1, MAX_ID);
export const ids = z.array(id).transform((list) => [...new Set(list)]);
export const flag = z.union([z.boolean(), z.stringbool()], 'Must be true or false.');

/** Of a date with a time, the day as it was written counts. */
export const day = z
  .string()
  .transform((text) => text.replace(/^(\d{4}-\d\d-\d\d)[T ].*/, '$1'))
  .pipe(z.iso.date('Must be a date, as YYYY-MM-DD.'));
