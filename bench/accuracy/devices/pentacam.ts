import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Box, Ink, Sheet } from '../drawing/sheet.js';
import type { Device } from './kit/device.js';
import { BLUE, dial, polar, RED, rimAngles } from './kit/figures.js';
import { trueK } from './kit/keratometry.js';
import { curvatureMap, drawMap, drawScale, elevationMap, thicknessMap, type CornealMap, type Pen } from './kit/maps.js';
import { pixelText, pixelWidth } from './kit/pixel-type.js';
import { clock, figure, grid, put, RIGHT, times, whole } from './kit/text.js';

const GREY = 0.94;
const PANEL_HEIGHT = 786;

/** Pairs of English and Chinese, with "=" within and "|" between. */
const CHINESE = new Map(
  `4 Maps Refractive=屈光四图|Refractive=屈光图|Last Name:=姓:|First Name:=名:|Date of Birth:=出生日期:|Eye:=眼睛:|Right=右眼
  Left=左眼|Exam Date:=检查日期:|Time:=时间:|Exam Info:=检查备注:|Cornea Front=角膜前表面|Cornea Back=角膜后表面|Rf:=平坦:|Rs:=陡峭:
  QS:=质量监控|Axis:=轴位:|(flat)=(平坦)|(steep)=(陡峭)|Astig:=散光:|Q-val.:=偏心率|(8mm)=(8毫米)|Rper:=周边曲率|Rmin:=最小曲率
  Pachy:=厚度:|Pupil Center:=瞳孔中心:|Pachy Apex:=顶点厚度:|Pachy Vertex N.:=顶点厚度:|Thinnest Locat.:=最薄点位置:
  K Max. (Front):=最大K值(前表面):|Cornea Volume:=角膜容积:|HWTW:=水平方向白到白|Chamber Volume:=前房容积:|Angle:=房角:
  A. C. Depth (Int.):=前房深度 (内):|A. C. Depth (Ext.):=前房深度 (外):|Pupil Dia:=瞳孔直径:|Enter IOP=输入眼压|IOP(Sum):=眼压(加):
  Lens Th.:=晶体厚度:|Axial Length:=眼轴长度:|Axial / Sagittal Curvature (Front)=轴向曲率(前表面)|Corneal Thickness=角膜厚度
  Elevation (Front)=高度(前表面)|Elevation (Back)=高度(后表面)|Curvature=曲率|Pachy.=厚度|Elevation=高度|Abs=绝对`
    .split(/\||\n +/)
    .map((pair) => pair.split('=') as [string, string]),
);

interface Settings {
  release: number;
  axis: 'flat' | 'steep';
  depth: 'Int.' | 'Ext.';
  lengthRow: 'none' | 'empty' | 'filled';
  hasPixelType: boolean;
  isAnonymous: boolean;
  address: 'none' | 'above' | 'below';
  /** Of the whole panel, which follows the size of the window. */
  stretch: number;
}

/** The "4 Maps Refractive" screen, one eye a picture. All that counts is in the panel at its left. */
export const pentacam: Device = {
  languages: ['en', 'en', 'en', 'zh'],
  typefaces: ['helvetica', 'helvetica', 'dejavu-condensed', 'carlito'],
  picture: 'screen',
  draw(report, printer) {
    const { random, locale, measuredEyes } = report;
    report.madeBy('PentacamAXL');
    report.fixIndex(1.3375);
    locale.adopt({ gap: '' });
    if (random.chance(0.2)) steepen(report);
    const settings: Settings = {
      release: random.pick([21, 22, 25, 26, 29, 31]),
      axis: random.pick(['flat', 'steep']),
      depth: random.pick(['Int.', 'Ext.']),
      lengthRow: random.pick(['none', 'none', 'empty', 'filled', 'filled']),
      hasPixelType: random.chance(0.65),
      isAnonymous: random.chance(0.15),
      address: random.pick(['none', 'none', 'above', 'below']),
      stretch: random.between(1, 1.02),
    };
    const height = Math.round(52 + PANEL_HEIGHT * settings.stretch + (settings.address === 'none' ? 0 : 58));
    for (const eye of random.chance(0.2) ? measuredEyes : [random.pick(measuredEyes)])
      new Screen(report, printer.newScreen([1200, height]), eye, settings).draw();
  },
};

/** A mild keratoconus, whose posterior K the schema still accepts. */
function steepen({ exam }: Report): void {
  for (const { values } of Object.values(exam.eyes).filter((eye) => eye !== null)) {
    const factor = Math.min(1.12, 7.9 / (values.PK2_magnitude ?? 7));
    for (const field of ['K1_magnitude', 'K2_magnitude', 'PK1_magnitude', 'PK2_magnitude'] as const)
      values[field] &&= values[field] * factor;
    values.CCT &&= values.CCT - 70;
  }
}

class Screen {
  private readonly top: number;

  constructor(
    private readonly report: Report,
    private readonly sheet: Sheet,
    private readonly eye: PrintedEye,
    private readonly settings: Settings,
  ) {
    this.top = settings.address === 'above' ? 102 : 44;
    sheet.style = { size: 11.5, narrow: 0.93 };
  }

  draw(): void {
    const { sheet, eye, top, settings } = this;
    const { random } = this.report;
    sheet.fill(0, 0, sheet.width, sheet.height, 0.5);
    sheet.fill(0, top - 44, sheet.width, 40, GREY);
    put(sheet, 20, top - 13, `OCULUS  -  PENTACAM   ${this.word('4 Maps Refractive')}`, {
      size: 29,
      bold: true,
      narrow: 1,
    });
    this.write(1146, top - 9, `1.${settings.release}r${random.integer(10, 65)}`);
    if (settings.address !== 'none') this.address(settings.address === 'above' ? 0 : sheet.height - 58);
    this.patient();
    this.pane([10, 156, 316, 630]);
    this.cornea('K', 156);
    this.cornea('PK', 341);
    this.thickness(526);
    this.chamber(658);
    this.pane([334, 0, 858, 36]);
    this.centred(763, this.at(23), this.word('Refractive'), 0);
    const sphere = (radius: number | null): string => `BFS=${((radius ?? 7) + 0.06).toFixed(2)} Float, Dia=8.00`;
    this.map(
      0,
      0,
      curvatureMap(eye, random.pick([7.5, 15])),
      ['Axial / Sagittal Curvature (Front)'],
      ['D', 'Curvature', 'Abs'],
    );
    this.map(0, 1, thicknessMap(eye), ['Corneal Thickness'], ['10 µm', 'Pachy.', 'Abs']);
    (['Front', 'Back'] as const).forEach((side, row) => {
      const titles = [`Elevation (${side})`, sphere(eye.radius(row ? 'PK1' : 'K1'))];
      this.map(1, row, elevationMap(eye, random), titles, ['2.5 µm', 'Elevation', 'Height']);
    });
  }

  private address(y: number): void {
    this.sheet.fill(0, y, 1200, 58, 1);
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
      ['ID:', report.random.chance(0.7) ? shown(() => report.id()) : ''],
      ['Date of Birth:', shown(() => report.born()), 'Eye:', this.word(eye.latin === 'OD' ? 'Right' : 'Left')],
      ['Exam Date:', shown(() => report.examined()), 'Time:', clock(report.random, 3)],
      ['Exam Info:', ''],
    ];
    rows.forEach(([label = '', value = '', second, other = ''], row) => {
      this.field([16, 110, second ? 92 : 208], 19 + row * 23, label, value);
      if (second) this.field([208, 248, 70], 19 + row * 23, second, other);
    });
  }

  private cornea(surface: 'K' | 'PK', y: number): void {
    const { report, sheet, eye } = this;
    const { random } = report;
    const { axis } = this.settings;
    const k = trueK(report, eye, surface, 1);
    const measured = eye.peek(`${surface}${axis === 'flat' ? 1 : 2}_axis`);
    const angle = measured === null ? '' : ((measured + random.between(-0.44, 0.44) + 180) % 180).toFixed(1);
    const radius = (by: number): string => whole`${k.steepRadius && (Number(k.steepRadius) + by).toFixed(2)} mm`;
    this.centred(226, this.at(y + 20), this.word(surface === 'K' ? 'Cornea Front' : 'Cornea Back'), 0);
    dial(sheet, 59, this.at(y + 61), 30, eye, surface);
    sheet.ring(59, this.at(y + 61), 8);
    rimAngles(sheet, [59, this.at(y + 61), 38], { every: 90, size: 11, unit: '°', turned: true });
    const rows: [string, string, Ink, string, string, Ink][] = [
      ['Rf:', whole`${k.flatRadius} mm`, BLUE, 'K1:', whole`${k.flat} D`, BLUE],
      ['Rs:', whole`${k.steepRadius} mm`, RED, 'K2:', whole`${k.steep} D`, RED],
      ['Rm:', whole`${k.meanRadius} mm`, 0, 'Km:', whole`${k.mean} D`, 0],
      [`Axis:\n(${axis})`, whole`${angle} °`, axis === 'flat' ? BLUE : RED, 'Astig:', whole`${k.cylinder} D`, 0],
      ['Rper:', radius(random.between(0.3, 0.7)), 0, 'Rmin:', radius(-random.between(0.05, 0.4)), 0],
    ];
    rows.forEach(([label, value, ink, second, other, otherInk], row) => {
      this.field([row < 3 ? 108 : 101, 135, 67], y + 40 + row * 31, label, value, ink);
      this.field([row < 3 ? 220 : 215, 254, 65], y + 40 + row * 31, second, other, otherInk);
    });
    this.field([16, 53, 40], y + 133, 'QS:', random.pick(['OK', 'OK', 'OK', 'Data Gaps', 'Blinking']));
    this.field([16, 53, 40], y + 164, 'Q-val.:\n(8mm)', figure(random, -0.7, -0.05));
    sheet.fill(12, this.at(y + 185), 313, 1, 0.5);
  }

  private thickness(y: number): void {
    const { eye, sheet } = this;
    const { random, locale } = this.report;
    const apex = eye.peek('CCT') ?? 0;
    const steepest = eye.peek('K2_magnitude');
    const rows = [
      ['Pupil Center:', `${apex + random.integer(-2, 9)} µm`],
      [this.settings.release < 26 ? 'Pachy Apex:' : 'Pachy Vertex N.:', eye.amount('CCT')],
      ['Thinnest Locat.:', `${apex - random.integer(3, 18)} µm`],
      ['K Max. (Front):', locale.amount(steepest && steepest + random.between(0.3, 2.5), 1, 'D')],
    ];
    for (const [x, head] of [
      [136, 'Pachy:'],
      [229, 'x[mm]'],
      [282, 'y[mm]'],
    ] as const)
      this.write(x, this.at(y + 20), this.word(head));
    rows.forEach(([label = '', value = ''], row) => {
      this.field([16, 135, 67], y + 41 + row * 27, label, value);
      for (const x of [227, 281])
        this.field([x, x, 38], y + 41 + row * 27, '', row === 1 ? '0.00' : locale.signed(random.around(0, 0.4)));
    });
    this.write(118, this.at(y + 40), '+');
    sheet.fill(121, this.at(y + 63), 1, 1, 0);
    sheet.ring(121, this.at(y + 90), 4);
    sheet.disc(121, this.at(y + 117), 4, [1, 1, 1]);
    sheet.fill(12, this.at(y + 131), 313, 1, 0.5);
  }

  private chamber(y: number): void {
    const { eye } = this;
    const { random, locale } = this.report;
    const { depth, lengthRow, release } = this.settings;
    const external = eye.amount('ACD');
    const length = lengthRow === 'filled' ? eye.amount('AL', 3) : '';
    const rows = [
      [
        'Cornea Volume:',
        `${figure(random, 54, 66, 1)} mm³`,
        release === 21 && locale.language === 'en' ? 'Ø Cornea:' : 'HWTW:',
        eye.amount('WTW', 1),
      ],
      [
        'Chamber Volume:',
        `${random.integer(95, 210)} mm³`,
        'Angle:',
        random.chance(0.8) ? `${figure(random, 22, 48, 1)} °` : '',
      ],
      [
        `A. C. Depth (${depth}):`,
        depth === 'Ext.' ? external : locale.amount(eye.aqueousDepth(), 2, 'mm'),
        'Pupil Dia:',
        locale.amount(eye.pupil(), 2, 'mm'),
      ],
      ['Enter IOP', `${locale.signed(random.around(0, 1.2), 1)} mmHg`, 'Lens Th.:', ''],
      ['Axial Length:', length, 'SNR(Ax.Len.):', length && figure(random, 7, 140, 1)],
    ].slice(0, lengthRow === 'none' ? 4 : 5);
    const step = rows.length === 4 ? 30 : 24;
    const narrowBox = random.pick([40, 53]);
    rows.forEach(([label = '', value = '', second = '', other = ''], row) => {
      this.field([16, 135, 67], y + 22 + row * step, label, value);
      this.field([209, 266, narrowBox], y + 22 + row * step, second, other);
    });
    this.sheet.frame(14, this.at(y + 9 + 3 * step), 53, 18);
    this.write(71, this.at(y + 22 + 3 * step), this.word('IOP(Sum):'), 0, 63);
  }

  private map(column: number, row: number, map: CornealMap, titles: string[], legend: string[]): void {
    const { sheet, eye } = this;
    const [left, top] = [334 + column * 433, 44 + row * 375];
    const [scale, ruler] = column ? [left + 367, left + 30] : [left, left + 90];
    const [x, y] = [ruler + 166, this.at(top + 186)];
    const isCurvature = column + row === 0;
    this.pane([left, top, 425, 367]);
    drawScale(sheet, [scale, this.at(top + 2), 38, 318], map, this.centred);
    drawScale(sheet, [scale + 38, this.at(top + 2), 20, 318], map, () => undefined, 61);
    times(61, (step) => sheet.fill(scale + 38, this.at(top + 2) + Math.round(step * 5.22), 20, 1, 0.1));
    legend.forEach((text, line) =>
      this.centred(scale + 29, this.at(top + 333 + line * 14), this.inWords(this.word(text)), 0),
    );
    titles.forEach((text, line) => this.centred(x, this.at(top + 15 + line * 14), this.word(text), 0));
    drawMap(sheet, [x, y, 141], map, this.centred, isCurvature ? [] : [1, 4, 8, 12], GREY);
    rimAngles(sheet, [x, y, 149], { every: 30, size: 11, unit: '°', turned: true });
    sheet.ring(x + 3, y - 5, 46);
    sheet.fill(ruler, y - 141, 1, 282, 0.5);
    [8, 4, 0, 4, 8].forEach((tick, step) => {
      this.write(ruler - 15, y - 121 + step * 63, `${tick}-`);
      this.centred(x - 126 + step * 63, y + 176, String(tick), 0);
    });
    sheet.ring(x - 131, y - 140, 7);
    this.centred(x - 128, y - 119, '9mm', 0);
    put(sheet, x + 146, y - 128, eye.latin, { ...RIGHT, size: 24, bold: true, narrow: 1 });
    grid(sheet, x - 140, y + 152, 0, [270, 20], [eye.latin === 'OD' ? ['T', 'N'] : ['N', 'T']], { size: 15 });
    if (isCurvature) this.zonePowers(x, y, map);
  }

  private zonePowers(x: number, y: number, map: CornealMap): void {
    for (const radius of [30, 72, 110]) {
      this.sheet.ring(x, y, radius + 8);
      times(4, (quarter) => {
        const angle = (this.eye.peek('K1_axis') ?? 0) + quarter * 90 + this.report.random.integer(-9, 9);
        const [[across, down], ink] = [polar(x, y, radius, angle), quarter % 2 ? RED : BLUE];
        this.sheet.line(...polar(x, y, radius - 26, angle), across, down, ink, 3);
        this.sheet.fill(across - 13, down - 7, 26, 14, 1);
        this.centred(across, down + 4, map.text(map.at(radius / 141, angle)), ink);
      });
    }
  }

  /** A label and its sunken box, each of which cuts off what is too long. */
  private field(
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
    this.write(x + 4, y, this.inWords(value), ink, width - 5);
  }

  private pane([x, y, width, height]: Box): void {
    const [top, bottom] = [this.at(y), this.at(y + height)];
    this.sheet.fill(x + 1, top + 1, width, bottom - top, 0.15);
    this.sheet.fill(x, top, width, bottom - top, GREY);
  }

  private write(x: number, y: number, text: string, colour: Ink = 0, room = 300): void {
    if (this.settings.hasPixelType) pixelText(this.sheet, x, y, text, colour, room);
    else this.sheet.text(x, y, [text, room, { colour, clipped: true }]);
  }

  private readonly centred: Pen = (x, y, text, colour) => {
    const width = this.settings.hasPixelType ? pixelWidth(this.sheet, text) : this.sheet.widthOf(text);
    this.write(x - width / 2, y, text, colour);
  };

  /** The row of pixels for a height within the panel. */
  private at(y: number): number {
    return Math.round(this.top + y * this.settings.stretch);
  }

  private word(english: string): string {
    return (this.report.locale.language === 'zh' && CHINESE.get(english)) || english;
  }

  private inWords(amount: string): string {
    return this.report.locale.language === 'zh' ? amount.replace(/mm(?!Hg)/, '毫米').replace('µm', '微米') : amount;
  }
}
