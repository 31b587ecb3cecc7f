import type { Markup, Rect, Word } from '../document.js';
import {
  around,
  bottomOf,
  chain,
  contains,
  invert,
  mapPoint,
  mapRect,
  overlap,
  quantile,
  scaling,
  whole,
  type Transform,
} from '../geometry.js';
import type { PageText } from '../source.js';
import { findStrikes } from './strikes.js';
import type { Overlay, Stroke, Traces } from './traces.js';

/** Whether a scan shows print there, beneath whatever was laid on it. */
type InkTest = (rect: Rect, lineHeight: number) => Promise<boolean>;

/** Sets the traces against the words of the upright page. `hasInkBeneath` is null for a text layer. */
export async function findMarkups(traces: Traces, page: PageText, hasInkBeneath: InkTest | null): Promise<Markup[]> {
  const { words, shown } = page;
  const toShown = scaling(shown.width / traces.width, shown.height / traces.height);
  const scanned = hasInkBeneath !== null;

  // On curled paper a map holds only near one place, so it takes a few rounds to find that place.
  function toUpright(rect: Rect): Transform {
    let map = chain(toShown, invert(page.toShown(whole(page))));
    for (let round = scanned ? 2 : 0; round > 0; round--)
      map = chain(toShown, invert(page.toShown(mapRect(map, rect))));
    return map;
  }

  const place = (rect: Rect): Rect => mapRect(toUpright(rect), rect);

  function placeStroke(stroke: Stroke): Stroke {
    const map = toUpright(around(stroke.points));
    return {
      ...stroke,
      points: stroke.points.map(([x, y]) => mapPoint(map, x, y)),
      thickness: mapRect(map, {
        ...around(stroke.points.slice(0, 1)),
        width: stroke.thickness,
        height: stroke.thickness,
      }).height,
      masks: stroke.masks.map(place),
    };
  }

  async function judge(overlay: Overlay): Promise<Markup | null> {
    const { hidden, opaque, otherwise } = overlay;
    const rect = place(overlay.rect);
    const text = overlay.text ?? textIn(rect, words);
    // Some programs paint over their text and print it again.
    if (hidden) return overlay.text === null && isSame(text, hidden) ? null : { kind: 'covered', rect, text, hidden };
    if (opaque && hasInkBeneath) {
      const lineHeight =
        quantile(
          words.map((word) => word.rect.height),
          0.5,
        ) || page.height / 80;
      if (await hasInkBeneath(rect, Math.min(lineHeight, rect.height))) return { kind: 'covered', rect, text, hidden };
    }
    return otherwise && text ? { kind: otherwise, rect, text, hidden } : null;
  }

  const markups = traces.markups.map((markup) => ({ ...markup, rect: place(markup.rect) }));
  for (const overlay of traces.overlays) {
    const markup = await judge(overlay);
    if (markup) markups.push(markup);
  }
  return [...markups, ...findStrikes(traces.strokes.map(placeStroke), words, scanned)];
}

const isSame = (a: string, b: string): boolean => a.replace(/\s/g, '') === b.replace(/\s/g, '');

function textIn(area: Rect, words: Word[]): string {
  return words
    .filter(({ rect }) => overlap(rect, area) > 0)
    .sort(({ rect: a }, { rect: b }) => (Math.abs(bottomOf(a) - bottomOf(b)) < a.height / 2 ? a.x - b.x : a.y - b.y))
    .map(({ text, rect, edges }) =>
      text
        .split('')
        .filter((_, i) => contains(area, [(edges[i]![0] + edges[i]![1]) / 2, rect.y + rect.height / 2]))
        .join(''),
    )
    .filter(Boolean)
    .join(' ');
}
