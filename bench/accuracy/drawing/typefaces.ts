import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import fontkit from '@pdf-lib/fontkit';
import { StandardFonts, type PDFDocument, type PDFFont } from 'pdf-lib';

const require = createRequire(import.meta.url);
const dejaVu = (name: string): string => require.resolve(`dejavu-fonts-ttf/ttf/DejaVu${name}.ttf`);
const carlito = (weight: number): string =>
  require.resolve(`@fontsource/carlito/files/carlito-latin-${weight}-normal.woff`);
const CHINESE = join(dirname(require.resolve('@embedpdf/fonts-sc')), '../fonts/NotoSansHans-Regular.otf');

/** Regular, bold, and a factor on the size that gives all about the same width. */
const TYPEFACES = {
  helvetica: [StandardFonts.Helvetica, StandardFonts.HelveticaBold, 1],
  times: [StandardFonts.TimesRoman, StandardFonts.TimesRomanBold, 1.08],
  courier: [StandardFonts.Courier, StandardFonts.CourierBold, 0.95],
  carlito: [carlito(400), carlito(700), 1.1],
  'dejavu-sans': [dejaVu('Sans'), dejaVu('Sans-Bold'), 0.9],
  'dejavu-condensed': [dejaVu('SansCondensed'), dejaVu('SansCondensed-Bold'), 0.98],
  'dejavu-serif': [dejaVu('Serif'), dejaVu('Serif-Bold'), 0.9],
  'dejavu-mono': [dejaVu('SansMono'), dejaVu('SansMono-Bold'), 0.9],
} as const;

export type TypefaceName = keyof typeof TYPEFACES;
export const TYPEFACE_NAMES = Object.keys(TYPEFACES) as TypefaceName[];

export interface Typeface {
  scale: number;
  /** Cuts a text where it needs another font. */
  runs(text: string, bold: boolean): { text: string; font: PDFFont }[];
}

export async function embedTypeface(pdf: PDFDocument, name: TypefaceName, withChinese: boolean): Promise<Typeface> {
  pdf.registerFontkit({ create: openFont });
  const embed = (source: string): Promise<PDFFont> =>
    Object.values<string>(StandardFonts).includes(source)
      ? pdf.embedFont(source)
      : pdf.embedFont(readFileSync(source), { subset: true, features: { liga: false } });
  const [regularSource, boldSource, scale] = TYPEFACES[name];
  const [regular, bold, fallback] = [await embed(regularSource), await embed(boldSource), await embed(dejaVu('Sans'))];
  // fontkit loses glyphs from a subset that mixes the parts of a CJK font, so the wide colon gets its own.
  const [han, wideColon] = withChinese ? [await embed(CHINESE), await embed(CHINESE)] : [fallback, fallback];
  // Nor can it write an empty subset of one.
  if (withChinese) wideColon.encodeText('：');
  const covered = new Set(regular.getCharacterSet());

  const fontOf = (character: string, isBold: boolean): PDFFont => {
    if (covered.has(character.charCodeAt(0))) return isBold ? bold : regular;
    return character === '：' ? wideColon : /\p{sc=Han}/u.test(character) ? han : fallback;
  };
  const runs: Typeface['runs'] = (text, isBold) => {
    const found: ReturnType<Typeface['runs']> = [];
    for (const character of text) {
      const [font, last] = [fontOf(character, isBold), found.at(-1)];
      if (last?.font === font) last.text += character;
      else found.push({ text: character, font });
    }
    return found;
  };
  return { scale, runs };
}

function openFont(bytes: Uint8Array): ReturnType<typeof fontkit.create> {
  const font = fontkit.create(bytes);
  // fontkit writes this length where a subset's header wants an offset size, and viewers then refuse the font.
  const outlines = (font as { 'CFF '?: { length: number } })['CFF '];
  if (outlines) outlines.length = 4;
  return font;
}
