import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { ErrorDetail } from '#biometry';
import { Notice } from './controls.js';

export interface Failure {
  message: string;
  details?: ErrorDetail[];
}

export function failureOf(error: unknown): Failure {
  return error instanceof Error ? error : { message: 'Something went wrong. Try again.' };
}

export function FailureNotice({ failure }: { failure: Failure | null }): VNode | null {
  if (!failure) return null;
  const further = (failure.details ?? []).filter(({ message }) => !failure.message.includes(message));
  return (
    <Notice tone="bad">
      <p>{failure.message}</p>
      {further.map(({ field, message }) => (
        <p>
          {field} {message}
        </p>
      ))}
    </Notice>
  );
}

export interface Task {
  busy: boolean;
  failure: Failure | null;
  /** Does nothing while an earlier call is under way, so a double click sends once. */
  run: (work: () => Promise<unknown>) => void;
}

export function useTask(): Task {
  const [state, setState] = useState<Omit<Task, 'run'>>({ busy: false, failure: null });
  const running = useRef(false);
  const end = (failure: Failure | null): void => {
    running.current = false;
    setState({ busy: false, failure });
  };
  const run: Task['run'] = (work) => {
    if (running.current) return;
    running.current = true;
    setState({ busy: true, failure: null });
    work().then(
      () => end(null),
      (error: unknown) => end(failureOf(error)),
    );
  };
  return { ...state, run };
}
