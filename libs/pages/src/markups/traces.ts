import type { Markup, Rect } from '../document.js';
import type { Point, Size } from '../geometry.js';

/** A line on the page, which may be a rule, part of a chart, or a strike. */
export interface Stroke {
  points: Point[];
  thickness: number;
  /** `outline` is the edge of a thin filled shape: a flattened pen stroke, but also a letter drawn as a shape. */
  origin: 'annotation' | 'line' | 'outline';
  /** Opaque, and painted after the print that it meets. */
  hides: boolean;
  /** Painted after nearly all of the page's text, as an editor adds it. */
  late: boolean;
  /** Within a picture or coloured area that is not the whole page, such as a map. */
  onFigure: boolean;
  /** Opaque areas that were painted over it. */
  masks: Rect[];
}

/** Something laid on the page, which may or may not hide print. */
export interface Overlay {
  rect: Rect;
  /** Null where only the page's words can tell. */
  text: string | null;
  /** The PDF's own text beneath it. */
  hidden: string;
  /** Whether it would hide the ink of a scan. */
  opaque: boolean;
  /** What its text is where it hides nothing. */
  otherwise?: 'written' | 'filled';
}

/** What may have been done to a PDF's page, in points on the page as a viewer shows it. */
export interface Traces extends Size {
  /** Those that are plain without the page's words. */
  markups: Markup[];
  overlays: Overlay[];
  strokes: Stroke[];
}
