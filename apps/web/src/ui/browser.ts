import { useEffect } from 'preact/hooks';

const DOWNLOAD_START_MS = 60_000;

/** Also on a plain-HTTP address, where there is no `navigator.clipboard`. */
export async function copyText(text: string): Promise<boolean> {
  if (copyBySelection(text)) return true;
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

function copyBySelection(text: string): boolean {
  const focused = document.activeElement;
  const area = Object.assign(document.createElement('textarea'), { value: text, readOnly: true, className: 'unseen' });
  document.body.append(area);
  area.select();
  const copied = document.execCommand('copy');
  area.remove();
  if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  return copied;
}

export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_START_MS);
}

/** Has the browser ask before the page is closed or reloaded. */
export function useLeaveGuard(active: boolean): void {
  useEffect(() => {
    if (!active) return;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [active]);
}

/** Asks before a link within the page is followed, which the browser's own question does not cover. */
export function useLinkGuard(active: boolean, question: string): void {
  useEffect(() => {
    if (!active) return;
    const ask = (event: MouseEvent): void => {
      const isLink = event.target instanceof Element && event.target.closest('a[href^="#/"]') !== null;
      if (!isLink || event.ctrlKey || event.metaKey || confirm(question)) return;
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener('click', ask, true);
    return () => removeEventListener('click', ask, true);
  }, [active, question]);
}

/** A file dropped beside its target would otherwise replace the page, and all that is open in it. */
export function ignoreStrayDrops(): void {
  for (const type of ['dragover', 'drop'] as const) {
    addEventListener(type, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  }
}
