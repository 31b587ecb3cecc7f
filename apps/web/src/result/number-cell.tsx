import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { FIELDS, getNumber, isAccepted, type BiomResult, type FieldPath } from '#biometry';
import { Icon } from '../ui/icon.js';
import { formatNumber, pathLabel, slotOf, withUnit } from './labels.js';

export interface Checking {
  /** The number whose place on the page is shown. */
  pointedAt?: FieldPath | null;
  onPoint?: (path: FieldPath) => void;
  /** A person has decided a doubted number: the value it had, or another candidate. */
  onSettle?: (path: FieldPath, value: number | null) => void;
  /** The numbers that a person has changed or confirmed. */
  settled?: string[];
  busy?: boolean;
}

interface NumberCellProps {
  result: BiomResult;
  path: FieldPath;
  checking: Checking;
}

export function NumberCell({ result, path, checking }: NumberCellProps): VNode {
  const { pointedAt, onPoint, onSettle, settled, busy } = checking;
  const { eye, field } = slotOf(path);
  const { fields, warnings } = result.metadata.verification;
  const value = getNumber(result, eye, field);
  const { state, candidates = [] } = fields[path] ?? {};
  const warning = warnings.find((candidate) => candidate.fields.includes(path));
  const number = useRef<HTMLButtonElement>(null);

  const name = pathLabel(path);
  const said = value === null ? 'no value' : withUnit(field, value);
  const isSettled = settled?.includes(path);
  const label = [`${name} ${said}`, state, isSettled && 'set by you', warning && 'has a warning'].filter(Boolean);
  const settle = (choice: number | null): void => {
    number.current?.focus();
    onSettle?.(path, choice);
  };
  const point = (): void => onPoint?.(path);
  const text = (
    <>
      {value === null ? <span class="absent">–</span> : formatNumber(field, value)}
      {value !== null && FIELDS[field].unit === '°' && '°'}
      {warning && <Icon name="warning" />}
    </>
  );

  return (
    <span
      class={`number ${state ?? ''} ${pointedAt === path ? 'pointed' : ''}`}
      data-path={path}
      onPointerMove={(event) => event.pointerType === 'mouse' && point()}
      onFocusIn={point}
    >
      {onPoint || state === 'conflict' || state === 'unconfirmed' ? (
        <button
          ref={number}
          type="button"
          class="digits"
          aria-label={label.join(', ')}
          title={warning?.message}
          onClick={point}
        >
          {text}
        </button>
      ) : (
        <span class="digits" title={warning?.message}>
          {text}
        </span>
      )}
      {isSettled && <span class="mark">set by you</span>}
      {state === 'unconfirmed' && (
        <>
          <span class="mark">
            <Icon name="question" />
            unconfirmed
          </span>
          {onSettle && (
            <button type="button" class="choice" aria-label={`Confirm ${name} ${said}`} onClick={() => settle(value)}>
              Confirm
            </button>
          )}
        </>
      )}
      {state === 'conflict' && (
        <>
          <span class="mark">
            <Icon name="conflict" />
            conflict
          </span>
          <span class="choices">
            {[...new Set([...(value === null ? [] : [value]), ...candidates])].map((candidate) => (
              <button
                type="button"
                class="choice"
                aria-label={`Use ${withUnit(field, candidate)} for ${name}`}
                title={isAccepted(field, candidate) ? undefined : 'Outside the accepted range. Use Edit.'}
                disabled={busy || !onSettle || !isAccepted(field, candidate)}
                onClick={() => settle(candidate)}
              >
                {formatNumber(field, candidate)}
              </button>
            ))}
            {onSettle && value === null && (
              <button type="button" class="choice" aria-label={`Leave ${name} empty`} onClick={() => settle(null)}>
                Leave
              </button>
            )}
          </span>
        </>
      )}
    </span>
  );
}
