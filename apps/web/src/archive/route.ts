import { useEffect, useState } from 'preact/hooks';

export type Section =
  'inbox' | 'search' | 'review' | 'patients' | 'documents' | 'trash' | 'users' | 'audit' | 'account';

/** An address holds a row's number at most, since it ends up in the browser's history. */
export function hrefOf(section: Section, id?: number): string {
  return `#/${section}${id ? `/${id}` : ''}`;
}

export function goTo(section: Section, id?: number): void {
  location.hash = hrefOf(section, id);
}

export function useRoute(): { section: string; id: number | null } {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const [, section = 'inbox', id] = /^#\/([a-z]+)(?:\/(\d+))?$/.exec(hash) ?? [];
  return { section, id: id ? Number(id) : null };
}
