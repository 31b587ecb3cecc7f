import { useEffect, useState } from 'preact/hooks';
import type { NavItem } from '../ui/shell.js';

export type View = 'upload' | 'batch' | 'biompin' | 'transcribe' | 'history' | 'result';

export const TABS: NavItem<View>[] = [
  { id: 'upload', label: 'Upload', icon: 'upload', href: '/' },
  { id: 'batch', label: 'Batch', icon: 'stack', href: '/#batch' },
  { id: 'biompin', label: 'BiomPIN', icon: 'key', href: '/#biompin' },
  { id: 'transcribe', label: 'Transcribe', icon: 'keyboard', href: '/#transcribe' },
  { id: 'history', label: 'History', icon: 'clock', href: '/#history' },
];

function hrefOf(view: View): string {
  return TABS.find(({ id }) => id === view)?.href ?? '/#result';
}

function isPinLink(): boolean {
  return location.pathname.startsWith('/pin');
}

function viewInAddress(): View {
  if (isPinLink() || location.hash === '#result') return 'result';
  return TABS.find(({ href }) => href === `/${location.hash}`)?.id ?? 'upload';
}

/** The PIN link that the page was opened with. It leaves the address at once, so that a reload spends no second try. */
export function takePinLink(): string | null {
  if (!isPinLink()) return null;
  const link = location.href;
  history.replaceState(null, '', hrefOf('biompin'));
  return link;
}

export function useView(): [View, (view: View) => void] {
  const [view, setView] = useState(viewInAddress);
  useEffect(() => {
    const follow = (): void => setView(viewInAddress());
    addEventListener('popstate', follow);
    return () => removeEventListener('popstate', follow);
  }, []);
  const goTo = (next: View): void => {
    if (next !== viewInAddress()) history.pushState(null, '', hrefOf(next));
    setView(next);
  };
  return [view, goTo];
}
