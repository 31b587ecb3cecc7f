/** Enough for small print to stay sharp when enlarged, and within what a phone allows a canvas. */
export const LONG_SIDE = 3200;

export type Picture = HTMLCanvasElement | ImageBitmap;

export interface Pages {
  count: number;
  /** Counting from 0. */
  picture(index: number): Promise<Picture>;
  close?(): void;
}

export function newCanvas(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d')!;
}

export function fromRgba(rgba: ArrayLike<number>, width: number, height: number): HTMLCanvasElement {
  const context = newCanvas(width, height);
  const image = context.createImageData(width, height);
  image.data.set(rgba);
  context.putImageData(image, 0, 0);
  return context.canvas;
}

/** On white paper, no larger than `LONG_SIDE`, and turned clockwise by so many quarters. */
export function turned(picture: Picture, quarters: number): HTMLCanvasElement {
  const scale = Math.min(1, LONG_SIDE / Math.max(picture.width, picture.height));
  const [width, height] = [Math.round(picture.width * scale), Math.round(picture.height * scale)];
  const context = quarters % 2 === 0 ? newCanvas(width, height) : newCanvas(height, width);
  const { canvas } = context;
  context.fillStyle = '#fff';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.translate(canvas.width / 2, canvas.height / 2);
  context.rotate((quarters * Math.PI) / 2);
  context.imageSmoothingQuality = 'high';
  context.drawImage(picture, -width / 2, -height / 2, width, height);
  return canvas;
}
