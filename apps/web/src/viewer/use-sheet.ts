import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Verification } from '#biometry';
import { turned, type Pages, type Picture } from './canvas.js';
import { openPages } from './open-pages.js';
import { uprightQuarters } from './orientation.js';

/** Each takes some 30 MB. */
const PAGES_KEPT = 3;

interface Source {
  pages: Pages;
  pictures: Map<number, Picture>;
}

export interface SheetState {
  pageCount: number;
  /** The page that was asked for, never an earlier one while that is drawn. */
  sheet: { canvas: HTMLCanvasElement; quarters: number } | null;
  failed: boolean;
}

/** One page of a file, upright as far as its boxes tell, and then turned by the user's `extraQuarters`. */
export function useSheet(file: Blob, page: number, fields: Verification['fields'], extraQuarters: number): SheetState {
  const [source, setSource] = useState<Source | 'failed' | null>(null);
  const [drawn, setDrawn] = useState<{ page: number; picture: Picture | null } | null>(null);

  useEffect(() => {
    const opening = openPages(file);
    opening.then(
      (pages) => setSource({ pages, pictures: new Map() }),
      () => setSource('failed'),
    );
    return () => void opening.then((pages) => pages.close?.()).catch(() => undefined);
  }, [file]);

  useEffect(() => {
    if (!source || source === 'failed') return;
    const { pages, pictures } = source;
    let wanted = true;
    const show = (picture: Picture | null): void => {
      if (picture) pictures.set(page, picture);
      if (pictures.size > PAGES_KEPT) pictures.delete(pictures.keys().next().value!);
      if (wanted) setDrawn({ page, picture });
    };
    Promise.resolve(pictures.get(page) ?? pages.picture(page - 1)).then(show, () => show(null));
    return () => void (wanted = false);
  }, [source, page]);

  const picture = drawn?.page === page ? drawn.picture : undefined;
  const quarters = picture ? (uprightQuarters(fields, page, picture.width / picture.height) + extraQuarters) % 4 : 0;
  const sheet = useMemo(() => (picture ? { canvas: turned(picture, quarters), quarters } : null), [picture, quarters]);
  return {
    pageCount: source && source !== 'failed' ? source.pages.count : 0,
    sheet,
    failed: source === 'failed' || picture === null,
  };
}
