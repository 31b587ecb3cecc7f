import type { VNode } from 'preact';
import type { FieldState, Verification } from '#biometry';
import { Badge, Notice } from '../ui/controls.js';
import { counted } from '../ui/format.js';

function count({ fields }: Verification, state: FieldState): number {
  return Object.values(fields).filter((check) => check.state === state).length;
}

/** "1 conflict, 2 unconfirmed values". */
export function doubtSummary(verification: Verification): string {
  const counts: [number, string][] = [
    [count(verification, 'conflict'), 'conflict'],
    [count(verification, 'unconfirmed'), 'unconfirmed value'],
    [verification.warnings.length, 'warning'],
  ];
  return counts.flatMap(([number, noun]) => (number > 0 ? counted(number, noun) : [])).join(', ');
}

export function Verdict({ verification }: { verification: Verification }): VNode {
  const confirmed = count(verification, 'confirmed');
  if (verification.status === 'verified') {
    return (
      <Notice tone="good">
        <strong>Verified.</strong> All {counted(confirmed, 'number')} confirmed, and no warnings.
      </Notice>
    );
  }
  if (verification.status === 'unchecked') {
    return (
      <Notice tone="info">
        <strong>No warnings.</strong>{' '}
        {confirmed > 0
          ? `${counted(confirmed, 'number')} confirmed; you answer for the rest.`
          : 'These values were not compared with a report here.'}
      </Notice>
    );
  }
  return (
    <Notice tone="doubt">
      <strong>Needs review:</strong> {doubtSummary(verification)}.
      {verification.warnings.length > 0 && (
        <ul>
          {verification.warnings.map(({ message }) => (
            <li>{message}</li>
          ))}
        </ul>
      )}
    </Notice>
  );
}

export function VerdictBadge({ verification: { status } }: { verification: Verification }): VNode {
  if (status === 'review') return <Badge tone="doubt">Needs review</Badge>;
  return status === 'verified' ? <Badge tone="good">Verified</Badge> : <Badge tone="info">Unchecked</Badge>;
}
