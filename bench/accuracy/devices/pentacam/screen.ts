import type { Meridian, PrintedEye } from '../../content/printed-eye.js';
import type { Report } from '../../content/report.js';
import type { Printer } from '../../drawing/printer.js';
import type { Box, Colour, Ink, Sheet } from '../../drawing/sheet.js';
import type { Pen } from '../kit/maps.js';
import { pixelText, pixelWidth } from '../kit/pixel-type.js';
import { clock, grid, put, times } from '../kit/text.js';
import { CHINESE } from './chinese.js';
import type { Settings } from './settings.js';

export const GREY = 0.94;
const YELLOW: Colour = [1, 0.9, 0];
const PANEL_HEIGHT = 786;
const ADDRESS_HEIGHT = 58;

/** What every display has: a title, the patient's box, and labels beside sunken boxes. One eye a picture. */
export abstract class Screen {
  protected readonly sheet: Sheet;
  private readonly top: number;

  constructor(
    protected readonly report: Report,
    printer: Printer,
    protected readonly eye: PrintedEye,
    protected readonly settings: Settings,
  ) {
    const { address, stretch } = settings;
    this.sheet = printer.newScreen([
      1200,
      Math.round(52 + PANEL_HEIGHT * stretch + (address === 'none' ? 0 : ADDRESS_HEIGHT)),
    ]);
    this.top = address === 'above' ? 44 + ADDRESS_HEIGHT : 44;
    this.sheet.style = { size: 11.5, narrow: 0.93 };
  }

  abstract draw(): void;

  protected open(title: string): void {
    const { sheet, top, settings } = this;
    sheet.fill(0, 0, sheet.width, sheet.height, 0.5);
    sheet.fill(0, top - 44, sheet.width, 40, GREY);
    put(sheet, 20, top - 13, `OCULUS  -  PENTACAM   ${this.word(title)}`, { size: 29, bold: true, narrow: 1 });
    this.write(1146, top - 9, `1.${settings.release}r${settings.revision}`);
    if (settings.address !== 'none') this.address(settings.address === 'above' ? 0 : sheet.height - ADDRESS_HEIGHT);
    this.patient();
  }

  /** With one decimal, which rounds to the true axis. */
  protected axis(meridian: Meridian): string {
    const measured = this.eye.peek(`${meridian}_axis`);
    const fraction = this.settings.axisFractions[meridian.startsWith('P') ? 1 : 0];
    return measured === null ? '' : ((measured + fraction + 180) % 180).toFixed(1);
  }

  protected thinnest(): number {
    return (this.eye.peek('CCT') ?? 0) - this.settings.thinning;
  }

  /** A label and its sunken box, each of which cuts off what is too long. */
  protected field(
    [labelX, x, width]: [number, number, number],
    baseline: number,
    label: string,
    value: string,
    ink: Ink = 0,
  ): void {
    const y = this.at(baseline);
    const parts = label.split('\n');
    parts.forEach((part, line) =>
      this.write(labelX, y + 13 * line - 7 * (parts.length - 1), this.word(part), 0, x - labelX),
    );
    this.sheet.fill(x, y - 14, width, 19, 0.25);
    this.sheet.fill(x + 2, y - 12, width - 2, 17, 1);
    if (this.settings.hasCornerMarks && value)
      times(5, (line) => this.sheet.fill(x + width - 1 - line, y + line, line + 1, 1, YELLOW));
    this.write(x + 4, y, this.inWords(value), ink, width - 5);
  }

  protected pane([x, y, width, height]: Box): void {
    const [top, bottom] = [this.at(y), this.at(y + height)];
    this.sheet.fill(x + 1, top + 1, width, bottom - top, 0.15);
    this.sheet.fill(x, top, width, bottom - top, GREY);
  }

  protected write(x: number, y: number, text: string, colour: Ink = 0, room = 300): void {
    if (this.settings.hasPixelType) pixelText(this.sheet, x, y, text, colour, room);
    else this.sheet.text(x, y, [text, room, { colour, clipped: true }]);
  }

  protected readonly centred: Pen = (x, y, text, colour) => {
    const width = this.settings.hasPixelType ? pixelWidth(this.sheet, text) : this.sheet.widthOf(text);
    this.write(x - width / 2, y, text, colour);
  };

  /** The row of pixels for a height within the panel. */
  protected at(y: number): number {
    return Math.round(this.top + y * this.settings.stretch);
  }

  protected word(english: string): string {
    return (this.report.locale.language === 'zh' && CHINESE.get(english)) || english;
  }

  protected inWords(amount: string): string {
    return this.report.locale.language === 'zh' ? amount.replace(/mm(?!Hg)/, '毫米').replace('µm', '微米') : amount;
  }

  private address(y: number): void {
    this.sheet.fill(0, y, 1200, ADDRESS_HEIGHT, 1);
    const rows = [
      ['Oculus Optikgeräte GmbH', '35582 Wetzlar', 'Tel:  (0641) 20 05-0', 'www.oculus.de'],
      ['Münchholzhäuser Str. 29', '', 'Fax: (0641) 20 05-255'],
    ];
    grid(this.sheet, 6, y + 22, 24, [360, 270, 270, 200], rows, { size: 20, narrow: 1 });
  }

  private patient(): void {
    const { report, eye } = this;
    const { isAnonymous } = this.settings;
    this.pane([10, 0, 316, 144]);
    if (isAnonymous && report.random.chance(0.5)) return this.sheet.fill(12, this.at(2), 312, 140, 1);
    const shown = (text: () => string): string => (isAnonymous ? '' : text());
    const rows = [
      ['Last Name:', shown(() => report.name((family) => family))],
      ['First Name:', shown(() => report.name((_, given) => given))],
      ['ID:', this.settings.hasId ? shown(() => report.id()) : ''],
      ['Date of Birth:', shown(() => report.born()), 'Eye:', this.word(eye.latin === 'OD' ? 'Right' : 'Left')],
      ['Exam Date:', shown(() => report.examined()), 'Time:', clock(report.random, 3)],
      ['Exam Info:', ''],
    ];
    rows.forEach(([label = '', value = '', second, other = ''], row) => {
      this.field([16, 110, second ? 92 : 208], 19 + row * 23, label, value);
      if (second) this.field([208, 248, 70], 19 + row * 23, second, other);
    });
  }
}
