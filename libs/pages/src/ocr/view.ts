import type { Rect } from '../document.js';
import {
  chain,
  invert,
  mapPoint,
  mapRect,
  rotation,
  translation,
  whole,
  type Size,
  type Transform,
} from '../geometry.js';
import type { Raster } from '../raster.js';
import type { Networks } from './network/networks.js';

/** One way to hold a picture: as a page of this size, with the map from that page to the picture. */
export interface View extends Size {
  picture: Raster;
  toPicture: Transform;
  networks: Networks;
  /** Where the picture is a flattened copy: the map to the original that holds near a point of the copy. */
  toOriginal?: (x: number, y: number) => Transform;
}

/** The view that shows `part` of the picture through a map. */
export function reframe(view: View, map: Transform, part: Rect = whole(view)): View {
  const { x, y, width, height } = mapRect(map, part);
  return { ...view, width, height, toPicture: chain(translation(x, y), invert(map), view.toPicture) };
}

/** The map from the view to the original picture that holds near that part of it. */
export function toOriginalNear(
  { toPicture, toOriginal }: Pick<View, 'toPicture' | 'toOriginal'>,
  rect: Rect,
): Transform {
  if (!toOriginal) return toPicture;
  return chain(toPicture, toOriginal(...mapPoint(toPicture, rect.x + rect.width / 2, rect.y + rect.height / 2)));
}

export function turn(view: View, quarters: number): View {
  return reframe(view, rotation((quarters * Math.PI) / 2));
}
