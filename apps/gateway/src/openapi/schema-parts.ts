/** A schema in OpenAPI 3.0's dialect. */
export type Schema = Record<string, unknown>;

export const ref = (name: string): { $ref: string } => ({ $ref: `#/components/schemas/${name}` });
export const text = (description?: string): Schema => ({ type: 'string', description });
export const integer = (description?: string): Schema => ({ type: 'integer', description });
export const number = (description?: string): Schema => ({ type: 'number', description });
export const flag = (description?: string): Schema => ({ type: 'boolean', description });
export const listOf = (items: Schema, description?: string): Schema => ({ type: 'array', items, description });
export const choice = (values: readonly string[], description?: string): Schema => ({
  ...text(description),
  enum: values,
});

export function object(required: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema {
  return { type: 'object', required: Object.keys(required), properties: { ...required, ...optional } };
}

/** `nullable` counts only beside a `type`, and an enum must list null itself. */
export function orNull(schema: Schema): Schema {
  return {
    ...schema,
    nullable: true,
    ...(Array.isArray(schema.enum) && { enum: [...(schema.enum as string[]), null] }),
  };
}

export function each(names: readonly string[], schema: Schema): Record<string, Schema> {
  return Object.fromEntries(names.map((name) => [name, schema]));
}
