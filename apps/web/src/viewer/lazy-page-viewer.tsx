import type { FunctionComponent, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Notice } from '../ui/controls.js';
import { useTask } from '../ui/task.js';
import type { PageViewerProps } from './page-viewer.js';

/** Keeps the viewer out of the first load. */
export function LazyPageViewer(props: PageViewerProps): VNode | null {
  const [viewer, setViewer] = useState<{ PageViewer: FunctionComponent<PageViewerProps> } | null>(null);
  const loading = useTask();
  useEffect(() => loading.run(() => import('./page-viewer.js').then(setViewer)), []);
  if (loading.failure) return <Notice tone="doubt">The page viewer did not load. Check against the original.</Notice>;
  return viewer && <viewer.PageViewer {...props} />;
}
