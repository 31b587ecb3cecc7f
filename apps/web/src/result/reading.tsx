import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { derivationOf, FIELDS, getNumber, isAccepted, markOf, type BiomResult, type FieldPath } from '#biometry';
import { Icon } from '../ui/icon.js';
import { DoubtReasons, MarkIcon } from './doubt-marks.js';
import { repeatedState } from './doubts.js';
import { formatNumber, pathLabel, slotOf, withUnit } from './labels.js';

export interface Checking {
  /** The number whose place on the page is shown. */
  pointedAt?: FieldPath | null;
  onPoint?: (path: FieldPath) => void;
  /** A person has decided a doubted number: the value it had, or another candidate. */
  onSettle?: (path: FieldPath, value: number | null) => void;
  /** A person wants to type in a number that could not be read. */
  onType?: (path: FieldPath) => void;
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
  const warning =
    state === 'conflict' ? undefined : warnings.find((each) => each.fields.includes(path) && !repeatedState(each));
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
  const said = [
    `${pathLabel(path)} ${value === null ? 'empty' : withUnit(field, value)}`,
    markOf(fields[path], value) ?? state,
    warning && 'warning',
  ];
  return <button {...shared} {...pointing(props)} type="button" aria-label={said.filter(Boolean).join(', ')} />;
}

/** Says in words what is doubted, and offers what settles it. */
function DoubtLine(props: NumberProps): VNode | null {
  const { result, path, checking } = props;
  const { eye, field } = slotOf(path);
  const check = result.metadata.verification.fields[path];
  const value = getNumber(result, eye, field);
  const mark = markOf(check, value);
  const part = FIELDS[field].unit === '°' ? 'axis ' : '';
  const derivation = derivationOf(check);
  if (!check || !mark) {
    const remark = checking.settled?.includes(path) ? 'set by you' : derivation;
    return remark ? <div class="doubt-line remark">{part + remark}</div> : null;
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
  const offered = [...new Set([...(value === null ? [] : [value]), ...(check.candidates ?? [])])];
  return (
    <div class={`doubt-line ${check.state}`} {...pointing(props)}>
      <span class="mark">
        <MarkIcon mark={mark} />
        {part + mark}
      </span>
      <span class="choices">
        {mark === 'conflict' &&
          offered.map((each) => choice(formatNumber(field, each), `Use ${withUnit(field, each)} for ${name}`, each))}
        {mark === 'unconfirmed' && checking.onSettle && choice('Confirm', `Confirm ${name}`, value)}
        {mark === 'not read' && checking.onType && (
          <button
            type="button"
            class="choice"
            aria-label={`Type in ${name}`}
            aria-disabled={checking.busy}
            onClick={() => checking.busy || checking.onType?.(path)}
          >
            Type in
          </button>
        )}
        {value === null && checking.onSettle && choice('Empty', `Leave ${name} empty`, null)}
      </span>
      <DoubtReasons check={check} />
      {derivation && <span class="remark">{derivation}</span>}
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
