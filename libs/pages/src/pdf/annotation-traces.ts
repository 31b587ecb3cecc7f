import type { Markup, Rect } from '../document.js';
import { areaOf, overlap, whole } from '../geometry.js';
import type { Overlay, Stroke, Traces } from '../markups/traces.js';
import type { Annotation, Subtype } from './annotations.js';
import { liesIn, spell, type Content } from './content.js';
import type { Field } from './fields.js';
import { UNKNOWN, type Glyph } from './glyphs.js';
import { alongBar } from './strokes.js';

const SHAPES: Subtype[] = ['Square', 'Circle', 'Polygon'];
/** Those that never hide print, or that are judged as strokes. */
const SEE_THROUGH: Subtype[] = ['Text', 'Line', 'PolyLine', 'Ink', 'StrikeOut', 'Redact'];
/** In points. A thinner box is a line. */
const BAR = 4;

/** The glyphs of a page before and after its annotations were flattened. */
interface Layers {
  printed: Glyph[];
  isStillSeen: (glyph: Glyph) => boolean;
  added: Glyph[];
}

/** Adds what the annotations do. `printed` is the page without them, and `shown` the page with them. */
export function withAnnotations(
  traces: Traces,
  annotations: Annotation[] | null,
  printed: Content,
  shown: Content,
): Traces {
  // Anything may lie under more annotations than can be read.
  if (!annotations) return { ...traces, markups: [{ kind: 'covered', rect: whole(traces), text: '', hidden: '' }] };
  if (annotations.length === 0) return traces;
  const layers = separate(printed, shown);
  const onPage = annotations.filter(({ rect }) => overlap(rect, whole(traces)) > 0 || areaOf(rect) === 0);
  return {
    ...traces,
    markups: [...onPage.flatMap(strikesOf), ...annotations.flatMap((annotation) => noteOf(annotation, layers))],
    overlays: [...traces.overlays, ...onPage.flatMap((annotation) => overlayOf(annotation, layers))],
    strokes: [...onPage.flatMap(strokesOf), ...traces.strokes],
  };
}

function separate(printed: Content, shown: Content): Layers {
  const addedRuns = new Set(
    shown.drawing.texts.filter(({ order }) => order > printed.drawing.length).map(({ handle }) => handle),
  );
  const isAdded = ({ run }: Glyph): boolean => addedRuns.has(run.handle);
  const keyOf = ({ code, rect }: Glyph): string => `${code} ${rect.x.toFixed(1)} ${rect.y.toFixed(1)}`;
  const seen = new Set(shown.visible.filter((glyph) => !isAdded(glyph)).map(keyOf));
  return {
    printed: printed.visible,
    isStillSeen: (glyph) => seen.has(keyOf(glyph)),
    added: shown.visible.filter(isAdded),
  };
}

function strikesOf({ subtype, quads, rect }: Annotation): Markup[] {
  if (subtype !== 'StrikeOut' && subtype !== 'Redact') return [];
  return (quads.length > 0 ? quads : [rect]).map((quad) => ({ kind: 'struck', rect: quad, text: '', hidden: '' }));
}

function noteOf(annotation: Annotation, layers: Layers): Markup[] {
  const { subtype, rect, contents } = annotation;
  if (subtype !== 'Text' && (contents === '' || subtype === 'FreeText' || subtype === 'Widget')) return [];
  // A stamp's contents are a comment only where they say more than it shows.
  const isCaption =
    subtype === 'Stamp' && squeeze(textOf(annotation, spell(addedIn(rect, layers)))) === squeeze(contents);
  return isCaption ? [] : [{ kind: 'note', rect, text: contents, hidden: '' }];
}

const addedIn = (rect: Rect, { added }: Layers): Glyph[] => added.filter((glyph) => liesIn(glyph, rect));

function strokesOf({ subtype, rect, lines, thickness, solid }: Annotation): Stroke[] {
  const isBar = subtype === 'Square' && Math.min(rect.width, rect.height) < BAR;
  const shapes = isBar ? [alongBar(rect)] : lines.map((points) => ({ points, thickness }));
  return shapes.map((shape) => ({
    ...shape,
    origin: 'annotation',
    hides: solid,
    late: true,
    onFigure: false,
    masks: [],
  }));
}

function overlayOf(annotation: Annotation, layers: Layers): Overlay[] {
  const { subtype, rect, field, hasAppearance, solid, filled } = annotation;
  if (SEE_THROUGH.includes(subtype)) return [];
  const added = addedIn(rect, layers);
  const shownText = spell(added);
  const text = textOf(annotation, shownText);
  const isBox =
    solid && filled && (SHAPES.includes(subtype) || subtype === 'Widget') && Math.min(rect.width, rect.height) >= BAR;
  const opaque = isBox || subtype === 'Stamp' || subtype === 'FreeText' || text !== '';

  // The box of typed text is often far larger than the text. Without an appearance, viewers differ in what it hides.
  const hidesAll = opaque && (!hasAppearance || subtype === 'Stamp');
  const under = layers.printed.filter((glyph) => liesIn(glyph, rect));
  const isHidden = (glyph: Glyph): boolean =>
    !layers.isStillSeen(glyph) || added.some((other) => collide(glyph.rect, other.rect));
  const beneath = spell(hidesAll ? under : under.filter(isHidden));
  const hidden = beneath || (field ? replacedEntry(field, shownText) : '');
  return [{ rect, text, hidden, opaque, otherwise: subtype === 'Widget' ? 'filled' : 'written' }];
}

function textOf({ subtype, contents, field }: Annotation, shown: string): string {
  if (subtype === 'Widget') return field?.value ?? '';
  if (subtype === 'Stamp') return shown || contents;
  if (subtype !== 'FreeText') return '';
  // What typed text shows may differ from what it stores, or be cut short by its box.
  const isKnown =
    shown === '' || shown.includes(UNKNOWN) || [...squeeze(shown)].every((sign) => contents.includes(sign));
  return isKnown ? contents || shown : shown;
}

const collide = (a: Rect, b: Rect): boolean => overlap(a, b) > 0.25 * Math.min(areaOf(a), areaOf(b));
const squeeze = (text: string): string => text.replace(/\s/g, '');

/** What a field showed or held before it got its value. */
function replacedEntry({ value, initial, showsValueAlone }: Field, shown: string): string {
  const isStale = showsValueAlone && shown !== '' && !shown.includes(UNKNOWN) && !isSameEntry(shown, value);
  if (isStale) return shown;
  return isSameEntry(initial, value) ? '' : initial;
}

/** A form may show a number in a format of its own: 23.5 as "23,50 mm". */
function isSameEntry(shown: string, value: string): boolean {
  const number = /^([-+]?\d+(?:[.,]\d+)?)\D*$/.exec(squeeze(shown))?.[1];
  return (
    squeeze(shown) === squeeze(value) ||
    (!!number && value !== '' && Number(number.replace(',', '.')) === Number(value.replace(',', '.')))
  );
}
