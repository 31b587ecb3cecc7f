import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { once } from '../once.js';
import type { Raster } from '../raster.js';

// The engine is used without the tesseract.js wrapper, which downloads and caches files and runs an install script.
interface Engine {
  FS: { writeFile(path: string, bytes: Uint8Array): void; unlink(path: string): void };
  TessBaseAPI: new () => {
    Init(folder: string | null, language: string, mode: number): number;
    SetVariable(name: string, value: string): boolean;
    SetImageFile(exifOrientation: number, angle: number): number;
    GetUTF8Text(): string;
    MeanTextConf(): number;
    Clear(): void;
  };
}

const LSTM_ONLY = 1;
/** Page segmentation modes: the crop as it is, or the line that Tesseract finds in it. */
const MODES = { raw: '13', line: '7' };
export type Mode = keyof typeof MODES;

export interface Reading {
  text: string;
  confidence: number;
}

/** Gives a function that reads one line of dark text on white. Its files live in the engine's own memory. */
export const loadTesseract = once(async () => {
  const require = createRequire(import.meta.url);
  const start = require('tesseract.js-core/tesseract-core-simd-lstm.js') as (options: object) => Promise<Engine>;
  const silent = (): void => undefined;
  const engine = await start({ print: silent, printErr: silent });
  const model = await readFile(require.resolve('@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz'));
  engine.FS.writeFile('/eng.traineddata', await promisify(gunzip)(model));
  const api = new engine.TessBaseAPI();
  if (api.Init('/', 'eng', LSTM_ONLY) !== 0) throw new Error('Tesseract did not start.');
  engine.FS.unlink('/eng.traineddata');
  api.SetVariable('tessedit_do_invert', '0');
  api.SetVariable('user_defined_dpi', '300');

  return ({ data, width, height }: Raster, mode: Mode): Reading => {
    api.SetVariable('tessedit_pageseg_mode', MODES[mode]);
    engine.FS.writeFile('/input', Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), data]));
    api.SetImageFile(1, 0);
    const reading = { text: api.GetUTF8Text().trim(), confidence: api.MeanTextConf() / 100 };
    api.Clear();
    return reading;
  };
});
