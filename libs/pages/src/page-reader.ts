import type { Markup, Page, Rect } from './document.js';
import { hasInk } from './ink/has-ink.js';
import { findMarkups } from './markups/markups.js';
import type { Traces } from './markups/traces.js';
import { loadNetworks } from './ocr/network/networks.js';
import { onTwoCores } from './ocr/network/two-cores.js';
import { readPicture } from './ocr/read-picture.js';
import { once } from './once.js';
import { pageOf, pixelsIn, type Pixels } from './page.js';
import { readPicturesInText } from './pictures-in-text.js';
import type { Raster } from './raster.js';
import type { Inspection, PageText, Source, Step } from './source.js';

/** Makes the pages of one file. Only one page's pixels are kept, so memory is flat in the number of pages. */
export class PageReader {
  private latest?: { index: number; pictures: Map<unknown, Promise<Raster>> };

  constructor(
    private readonly source: Source,
    private readonly begin: (step: Step) => void,
    private readonly twoCores: boolean,
  ) {}

  async read(index: number): Promise<Page> {
    this.begin('text');
    const inspection = this.source.inspect?.(index);
    const number = index + 1;
    const picture = (): Promise<Raster> => this.kept(index, 'whole', () => this.source.picture(index));
    const text = inspection?.text ?? (await this.recognise(picture));
    const pixelsAt = async (rect: Rect): Promise<Pixels> => {
      this.begin('check');
      return pixelsIn(await picture(), text, rect);
    };
    if (!inspection?.text) {
      const markups = inspection ? await this.markupsOnPixels(inspection, inspection.traces, text) : [];
      return pageOf({ number, source: 'ocr', markups }, text, pixelsAt);
    }

    const markups = await findMarkups(inspection.traces, text, null);
    const page = pageOf({ number, source: 'text-layer', markups }, text, pixelsAt);
    const areaPicture = (area: Rect): Promise<Raster> => this.kept(index, area, () => inspection.pictureOf(area));
    page.withPictures = (leastLetters) =>
      readPicturesInText(page, text, inspection, leastLetters, {
        pixelsAt,
        countLetters: (areas) => (this.begin('check'), inspection.countLetters(areas)),
        pictureOf: (area) => (this.begin('check'), areaPicture(area)),
        recognise: (area) => this.recognise(() => areaPicture(area)),
        findMarkups: (traces, words) => this.markupsOnPixels(inspection, traces, words),
      });
    return page;
  }

  forgetPixels(): void {
    this.latest = undefined;
  }

  private kept(index: number, key: Rect | 'whole', draw: () => Promise<Raster>): Promise<Raster> {
    if (this.latest?.index !== index) this.latest = { index, pictures: new Map() };
    const picture = this.latest.pictures.get(key) ?? draw();
    this.latest.pictures.set(key, picture);
    return picture;
  }

  private async recognise(draw: () => Promise<Raster>): Promise<PageText> {
    this.begin('picture');
    const picture = await draw();
    this.begin('ocr');
    return readPicture(picture, this.twoCores ? onTwoCores : await loadNetworks());
  }

  private markupsOnPixels(inspection: Inspection, traces: Traces, text: PageText): Promise<Markup[]> {
    const barePicture = once(() => (this.begin('picture'), inspection.barePicture()));
    return findMarkups(traces, text, async (rect, lineHeight) =>
      hasInk(...pixelsIn(await barePicture(), text, rect), rect, lineHeight),
    );
  }
}
