import type { VNode } from 'preact';
import { getNumber, markOf, NUMBER_SLOTS, type BiomResult, type DoubtMark, type Verification } from '#biometry';
import { Badge, Notice } from '../ui/controls.js';
import { counted } from '../ui/format.js';

/** "1 conflict, 2 unconfirmed values". */
export function doubtSummary(result: BiomResult): string {
  const { fields, warnings } = result.metadata.verification;
  const marks = NUMBER_SLOTS.map(({ eye, field, path }) => markOf(fields[path], getNumber(result, eye, field)));
  const count = (mark: DoubtMark): number => marks.filter((each) => each === mark).length;
  const counts: [number, string][] = [
    [count('conflict'), 'conflict'],
    [count('not read'), 'unread value'],
    [count('unconfirmed'), 'unconfirmed value'],
    [warnings.length, 'warning'],
  ];
  return counts.flatMap(([number, noun]) => (number > 0 ? counted(number, noun) : [])).join(', ');
}

export function Verdict({ result }: { result: BiomResult }): VNode {
  const { verification } = result.metadata;
  const confirmed = Object.values(verification.fields).filter(({ state }) => state === 'confirmed').length;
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
      <strong>Needs review:</strong> {doubtSummary(result)}.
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
