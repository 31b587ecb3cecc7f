import type { Verification, Warning } from './result.js';

/** The only place that decides `status`. With no fields, nothing was compared with a page. */
export function summarise(fields: Verification['fields'], warnings: Warning[]): Verification {
  const checks = Object.values(fields);
  const doubted = warnings.length > 0 || checks.some(({ state }) => state !== 'confirmed');
  return { status: doubted ? 'review' : checks.length > 0 ? 'verified' : 'unchecked', fields, warnings };
}

export function withWarning(verification: Verification, warning: Warning): Verification {
  return summarise(verification.fields, [...verification.warnings, warning]);
}
