import type { Word } from '../document.js';
import { between, chain, scaling, type Transform } from '../geometry.js';
import { resample, type Raster } from '../raster.js';
import type { Line } from './detect.js';
import { LINE_HEIGHT, loadModels, STEP } from './models.js';

export async function recogniseLine(picture: Raster, toPicture: Transform, line: Line): Promise<Word[]> {
  const { alphabet, recognise } = await loadModels();
  const width = Math.min(4000, Math.max(2, Math.round(((line.width / line.height) * LINE_HEIGHT) / STEP)) * STEP);
  const toPage: Transform = [1, 0, line.x, line.slope, 1, line.y - (line.slope * line.width) / 2, 0, 0, 1];
  const unit = line.width / width;
  const crop = resample(picture, chain(scaling(unit, line.height / LINE_HEIGHT), toPage, toPicture), {
    width,
    height: LINE_HEIGHT,
  });
  const answer = await recognise(crop);
  const words: Word[] = [];
  let word: Word | undefined;
  for (let step = 0, previous = 0; step * alphabet.length < answer.length; step++) {
    const from = step * alphabet.length;
    let best = 0;
    for (let i = 1; i < alphabet.length; i++) if (answer[from + i]! > answer[from + best]!) best = i;
    const text = alphabet[best]!;
    if (text === ' ') word = undefined;
    else if (text && best !== previous) {
      const centre = line.x + (step + 0.5) * STEP * unit;
      const [left, right] = [centre - 0.22 * line.height, centre + 0.22 * line.height];
      if (!word) words.push((word = { text: '', confidence: 1, edges: [], rect: line }));
      word.text += text;
      word.edges.push([left, right]);
      word.confidence = Math.min(word.confidence, answer[from + best]!);
      word.rect = between(word.edges[0]![0], line.y + 0.1 * line.height, right, line.y + 0.9 * line.height);
    }
    previous = best;
  }
  return words;
}
