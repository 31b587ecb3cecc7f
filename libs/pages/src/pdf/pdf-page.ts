import type { Rect } from '../document.js';
import { chain, invert, mapPoint, scaling, whole, type Point, type Size, type Transform } from '../geometry.js';
import { greyLevel, type Raster } from '../raster.js';
import { damaged } from '../refusals.js';
import type { Pdfium } from './pdfium.js';

const BGRX = 3;
const WITHOUT_IMAGE_CACHE = 0x200;

/** One page as a viewer shows it: cropped, turned, in points from the top left. */
export class PdfPage implements Size {
  readonly handle: number;
  readonly width: number;
  readonly height: number;
  /** From the coordinates that the page's content uses. */
  readonly toShown: Transform;

  constructor(
    readonly pdfium: Pdfium,
    readonly document: number,
    index: number,
  ) {
    const { api } = pdfium;
    this.handle = api.FPDF_LoadPage(document, index);
    if (!this.handle) throw damaged('PDF');
    this.width = api.FPDF_GetPageWidthF(this.handle);
    this.height = api.FPDF_GetPageHeightF(this.handle);
    const corner = (x: number, y: number): Point => {
      api.FPDF_DeviceToPage(this.handle, 0, 0, 1, 1, 0, x, y, pdfium.out, pdfium.out + 8);
      return [pdfium.double(0), pdfium.double(1)];
    };
    const [[x, y], [rightX, rightY], [downX, downY]] = [corner(0, 0), corner(1, 0), corner(0, 1)];
    const fromUnitSquare: Transform = [rightX - x, downX - x, x, rightY - y, downY - y, y, 0, 0, 1];
    this.toShown = chain(invert(fromUnitSquare), scaling(this.width, this.height));
  }

  show(x: number, y: number): Point {
    return mapPoint(this.toShown, x, y);
  }

  /** `scale` is in pixels to a point. `without` names page objects to leave out. Annotations show only once flattened. */
  render(scale: number, without: number[] = [], area: Rect = whole(this)): Raster {
    const { api } = this.pdfium;
    const toPixels = (length: number): number => Math.max(2, Math.round(length * scale));
    const [width, height] = [toPixels(area.width), toPixels(area.height)];
    const [left, top] = [Math.round(-area.x * scale), Math.round(-area.y * scale)];
    const bitmap = api.FPDFBitmap_CreateEx(width, height, BGRX, 0, 0);
    if (!bitmap) throw damaged('PDF');
    for (const object of without) api.FPDFPageObj_SetIsActive(object, false);
    api.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, 0xffffffff);
    api.FPDF_RenderPageBitmap(
      bitmap,
      this.handle,
      left,
      top,
      toPixels(this.width),
      toPixels(this.height),
      0,
      WITHOUT_IMAGE_CACHE,
    );
    for (const object of without) api.FPDFPageObj_SetIsActive(object, true);
    const colours = this.pdfium.bytes.subarray(api.FPDFBitmap_GetBuffer(bitmap) >>> 0);
    const data = new Uint8Array(width * height);
    for (let i = 0; i < data.length; i++)
      data[i] = greyLevel(colours[4 * i + 2]!, colours[4 * i + 1]!, colours[4 * i]!);
    api.FPDFBitmap_Destroy(bitmap);
    return { data, width, height };
  }

  close(): void {
    this.pdfium.api.FPDF_ClosePage(this.handle);
  }
}
