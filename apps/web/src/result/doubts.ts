import {
  clinicalWarnings,
  getNumber,
  NUMBER_SLOTS,
  summarise,
  type BiomResult,
  type FieldPath,
  type FieldState,
  type Measurements,
  type Verification,
  type Warning,
} from '#biometry';

// These speak of one request, or the server finds them again in any upload.
const NOT_CARRIED = new Set(['DEVICE_MISMATCH', 'UNKNOWN_KEY', 'BIOMPIN_UNAVAILABLE']);

/** The state of its fields, for a warning that only repeats it and so follows them. */
export function repeatedState({ code }: Warning): FieldState | null {
  return code === 'VALUE_CONFLICT' ? 'conflict' : code === 'VALUE_UNREAD' ? 'unconfirmed' : null;
}

export function withVerification(result: BiomResult, verification: Verification): BiomResult {
  return { ...result, metadata: { ...result.metadata, verification } };
}

/** Whether only the reading of the page could have given this warning, so that the values alone would lose it. */
export function isAboutTheReading(warning: Warning, values: Measurements): boolean {
  return !NOT_CARRIED.has(warning.code) && !clinicalWarnings(values).some(({ code }) => code === warning.code);
}

function valuesByPath(values: Measurements): Map<string, unknown> {
  const { exam_date, ...groups } = values.data;
  return new Map<string, unknown>([
    ['exam_date', exam_date],
    ...Object.entries(groups).flatMap(([group, members]) =>
      Object.entries(members).map(([name, value]) => [`${group}.${name}`, value] as const),
    ),
    ...NUMBER_SLOTS.map(({ eye, field, path }) => [path, getNumber(values, eye, field)] as const),
  ]);
}

/** Named as in `verification`. */
export function changedFields(before: Measurements, after: Measurements): string[] {
  const earlier = valuesByPath(before);
  return [...valuesByPath(after)].filter(([path, value]) => earlier.get(path) !== value).map(([path]) => path);
}

/**
 * Without the entries that a person now answers for.
 * `verified` is the server's word that the page bears out every number, so a person's work never earns it.
 */
function settled(before: Verification, paths: string[], warnings: Warning[]): Verification {
  const fields = without(before.fields, paths);
  const standing = warnings.flatMap((warning) => {
    const state = repeatedState(warning);
    if (!state) return warning;
    const open = warning.fields.filter((path) => fields[path as FieldPath]?.state === state);
    return open.length > 0 ? { ...warning, fields: open } : [];
  });
  const verification = summarise(fields, standing, without(before.labels ?? {}, paths));
  return verification.status === 'verified' ? { ...verification, status: 'unchecked' } : verification;
}

function without<Check>(checks: Record<string, Check>, paths: string[]): Record<string, Check> {
  return Object.fromEntries(Object.entries(checks).filter(([path]) => !paths.includes(path)));
}

/** A person has looked at this number and stands by it. */
export function vouchedFor(result: BiomResult, path: FieldPath): BiomResult {
  const { verification } = result.metadata;
  return withVerification(result, settled(verification, [path], verification.warnings));
}

/** The server's answer to an edit, with all that was known or doubted before about the fields that nobody touched. */
export function withCarriedDoubts(before: BiomResult, answer: BiomResult): BiomResult {
  const touched = changedFields(before, answer);
  const { verification } = before.metadata;
  const carried = verification.warnings.filter(
    (warning) =>
      isAboutTheReading(warning, before) &&
      (warning.fields.length === 0 || warning.fields.some((field) => !touched.includes(field))),
  );
  const found = answer.metadata.verification.warnings;
  return withVerification(answer, settled(verification, touched, [...carried, ...found]));
}
