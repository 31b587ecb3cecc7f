import type { VNode } from 'preact';
import {
  getLabel,
  markOf,
  reasonsOf,
  type BiomResult,
  type DoubtMark,
  type FieldCheck,
  type LabelPath,
} from '#biometry';
import { formatDate } from '../ui/format.js';
import { Icon } from '../ui/icon.js';

export function MarkIcon({ mark }: { mark: DoubtMark }): VNode {
  return <Icon name={mark === 'conflict' ? 'conflict' : 'question'} />;
}

export function DoubtReasons({ check }: { check: FieldCheck<unknown> | undefined }): VNode {
  return (
    <>
      {reasonsOf(check).map((reason) => (
        <span class="doubt-reason">{reason}</span>
      ))}
    </>
  );
}

/** What is doubted about an id, a date or a status, or null. Only an edit settles it. */
export function labelDoubt({ data, metadata }: BiomResult, path: LabelPath): VNode | null {
  const check = metadata.verification.labels?.[path];
  const mark = markOf(check, getLabel(data, path));
  if (!check || !mark) return null;
  const candidates = check.candidates?.map((text) => (path.includes('date') ? formatDate(text) : text)) ?? [];
  return (
    <div class={`doubt-line ${check.state}`} data-label={path}>
      <span class="mark">
        <MarkIcon mark={mark} />
        {mark}
      </span>
      {candidates.length > 0 && <bdi class="candidates">{candidates.join(' or ')}</bdi>}
      <DoubtReasons check={check} />
    </div>
  );
}
