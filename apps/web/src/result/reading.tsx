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
  /** The fields that a person has changed or confirmed. */
  settled?: string[];
  busy?: boolean;
}

interface NumberProps {
  result: BiomResult;
  path: FieldPath;
  checking: Checking;
}

function pointing({ path, checking }: NumberProps): object {
  const point = (): void => checking.onPoint?.(path);
  // A finger that scrolls over a number is not pointing at it.
  const hover = ({ pointerType }: PointerEvent): unknown => pointerType === 'mouse' && point();
  return { onFocusIn: point, onClick: point, onPointerMove: hover };
}

function Digits(props: NumberProps): VNode {
  const { result, path, checking } = props;
  const { eye, field } = slotOf(path);
  const { fields, warnings } = result.metadata.verification;
  const value = getNumber(result, eye, field);
  const state = fields[path]?.state;
  const warning = state === 'conflict' ? undefined : warnings.find((each) => each.fields.includes(path));
  const isAxis = FIELDS[field].unit === '°';
  const shared = {
    class: `digits ${state ?? ''} ${checking.pointedAt === path ? 'pointed' : ''}`,
    title: warning?.message,
    'data-path': path,
    children: (
      <>
        {isAxis && <span class="at">@</span>}
        {value === null ? <span class="absent">–</span> : formatNumber(field, value) + (isAxis ? '°' : '')}
        {warning && <Icon name="warning" />}
      </>
    ),
  };
  if (!checking.onPoint) return <span {...shared} tabIndex={-1} />;
  const said = [`${pathLabel(path)} ${value === null ? 'empty' : withUnit(field, value)}`, state, warning && 'warning'];
  return <button {...shared} {...pointing(props)} type="button" aria-label={said.filter(Boolean).join(', ')} />;
}

/** Says in words what is doubted, and offers what settles it. */
function DoubtLine(props: NumberProps): VNode | null {
  const { result, path, checking } = props;
  const { eye, field } = slotOf(path);
  const { state, candidates = [] } = result.metadata.verification.fields[path] ?? {};
  const value = getNumber(result, eye, field);
  const part = FIELDS[field].unit === '°' ? 'axis ' : '';
  if (state !== 'unconfirmed' && state !== 'conflict') {
    return checking.settled?.includes(path) ? <div class="doubt-line mark">{part}set by you</div> : null;
  }

  const choice = (text: string, label: string, chosen: number | null): VNode => {
    const isPossible = chosen === null || isAccepted(field, chosen);
    return (
      <button
        type="button"
        class="choice"
        aria-label={label}
        title={isPossible ? undefined : 'Outside the accepted range. Use Edit.'}
        disabled={!isPossible || !checking.onSettle}
        aria-disabled={checking.busy}
        onClick={() => checking.onSettle?.(path, chosen)}
      >
        {text}
      </button>
    );
  };
  const name = pathLabel(path);
  const offered = [...new Set([...(value === null ? [] : [value]), ...candidates])];
  return (
    <div class={`doubt-line ${state}`} {...pointing(props)}>
      <span class="mark">
        <Icon name={state === 'conflict' ? 'conflict' : 'question'} />
        {part + state}
      </span>
      <span class="choices">
        {state === 'conflict'
          ? offered.map((each) => choice(formatNumber(field, each), `Use ${withUnit(field, each)} for ${name}`, each))
          : checking.onSettle && choice('Confirm', `Confirm ${name}`, value)}
        {state === 'conflict' && value === null && checking.onSettle && choice('Empty', `Leave ${name} empty`, null)}
      </span>
    </div>
  );
}

/** A cell of the table: one number, or a power and its axis. */
export function Reading({ result, paths, checking }: Omit<NumberProps, 'path'> & { paths: FieldPath[] }): VNode {
  const numbers = useRef<HTMLDivElement>(null);
  const { onSettle } = checking;
  // The button that settles a doubt goes with it, and would take the focus along.
  const settle: Checking['onSettle'] = (path, value) => {
    numbers.current?.querySelector<HTMLElement>(`[data-path="${path}"]`)?.focus();
    onSettle?.(path, value);
  };
  return (
    <>
      <div ref={numbers} class="reading">
        {paths.map((path) => (
          <Digits key={path} result={result} path={path} checking={checking} />
        ))}
      </div>
      {paths.map((path) => (
        <DoubtLine key={path} result={result} path={path} checking={{ ...checking, onSettle: onSettle && settle }} />
      ))}
    </>
  );
}
