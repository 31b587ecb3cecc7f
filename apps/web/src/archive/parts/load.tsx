import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Button, Spinner } from '../../ui/controls.js';
import { FailureNotice, failureOf, type Failure } from '../../ui/task.js';
import { Refusal } from '../api.js';

const TYPING_PAUSE_MS = 250;

export interface Load<Value> {
  /** The last answer stays while the next is awaited. */
  value: Value | undefined;
  failure: Failure | null;
  reload: () => void;
  set: (value: Value) => void;
}

/** Loads again when `inputs` change. An answer that has been overtaken is dropped. */
export function useLoad<Value>(load: () => Promise<Value>, inputs: unknown[]): Load<Value> {
  const [state, setState] = useState<Pick<Load<Value>, 'value' | 'failure'>>({ value: undefined, failure: null });
  const [round, setRound] = useState(0);
  const set = (value: Value): void => setState({ value, failure: null });
  useEffect(() => {
    let wanted = true;
    load().then(
      (value) => wanted && set(value),
      (error: unknown) => wanted && setState(({ value }) => ({ value, failure: failureOf(error) })),
    );
    return () => void (wanted = false);
  }, [round, ...inputs]);
  return { ...state, set, reload: () => setRound((last) => last + 1) };
}

interface LoadedProps<Value> {
  from: Load<Value>;
  children: (value: Value) => ComponentChildren;
}

/** An old answer is never shown in the place of one that failed. */
export function Loaded<Value>({ from: { value, failure, reload }, children }: LoadedProps<Value>): VNode {
  if (failure) {
    const isMissing = failure instanceof Refusal && failure.status === 404;
    return (
      <div class="waiting">
        <FailureNotice failure={isMissing ? { message: 'This is gone, or is not yours to see.' } : failure} />
        <Button onClick={reload}>Try again</Button>
      </div>
    );
  }
  if (value !== undefined) return <>{children(value)}</>;
  return (
    <div class="waiting" role="status" aria-label="Loading">
      <Spinner />
    </div>
  );
}

/** `text`, once the typing has paused. */
export function usePaused(text: string): string {
  const [paused, setPaused] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setPaused(text), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return paused;
}
