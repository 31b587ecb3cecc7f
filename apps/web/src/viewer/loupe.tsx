import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PageBox } from '#biometry';

const [WIDTH, HEIGHT] = [1200, 320];
// Large enough to read at a glance, small enough to keep the number's label in view.
const NUMBER_HEIGHT = 58;
const [SIDE_MARGIN, TOP_MARGIN] = [10, 6];

/** The part of `sheet` around `box`, enlarged, with the box outlined. */
export function Loupe({ sheet, box, label }: { sheet: HTMLCanvasElement; box: PageBox; label: string }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const context = canvas.current!.getContext('2d')!;
    const [x, y] = [box[0] * sheet.width, box[1] * sheet.height];
    const [width, height] = [box[2] * sheet.width, box[3] * sheet.height];
    const scale = Math.min(NUMBER_HEIGHT / Math.min(width, height), (0.8 * HEIGHT) / height, (0.55 * WIDTH) / width);
    const [left, top] = [WIDTH / 2 - (width * scale) / 2, (HEIGHT - height * scale) / 2];
    context.fillStyle = '#fff';
    context.fillRect(0, 0, WIDTH, HEIGHT);
    context.imageSmoothingQuality = 'high';
    context.drawImage(sheet, left - x * scale, top - y * scale, sheet.width * scale, sheet.height * scale);
    // Outside the box, so that the line never hides a sign or a decimal point.
    context.strokeStyle = getComputedStyle(canvas.current!).color;
    context.lineWidth = 4;
    context.strokeRect(
      left - SIDE_MARGIN,
      top - TOP_MARGIN,
      width * scale + 2 * SIDE_MARGIN,
      height * scale + 2 * TOP_MARGIN,
    );
  }, [sheet, ...box]);
  return <canvas ref={canvas} width={WIDTH} height={HEIGHT} role="img" aria-label={label} />;
}
