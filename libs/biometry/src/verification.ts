import type { Verification, Warning } from './result.js';

/**
 * The only place that decides `status`. With no fields, nothing was compared with a page.
 * A label counts only through the warning that it raises.
 */
export function summarise(
  fields: Verification['fields'],
  warnings: Warning[],
  labels: Verification['labels'] = {},
): Verification {
  const checks = Object.values(fields);
  const doubted = warnings.length > 0 || checks.some(({ state }) => state !== 'confirmed');
  return { status: doubted ? 'review' : checks.length > 0 ? 'verified' : 'unchecked', fields, labels, warnings };
}

export function withWarning({ fields, warnings, labels }: Verification, warning: Warning): Verification {
  return summarise(fields, [...warnings, warning], labels);
}
