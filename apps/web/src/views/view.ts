import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { Connection } from '../app/connection.js';
import type { Opened } from '../app/opened.js';

export interface ViewProps {
  connection: Connection;
  onOpen: (opened: Opened) => void;
}

/** Aborts when the view is left, so that a late answer never replaces the patient who is on screen by then. */
export function useViewSignal(): AbortSignal {
  const controller = useMemo(() => new AbortController(), []);
  useLayoutEffect(() => () => controller.abort(), []);
  return controller.signal;
}
