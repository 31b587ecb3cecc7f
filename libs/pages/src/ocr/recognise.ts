import type { Word } from '../document.js';
import { between, chain, mapRect, scaling } from '../geometry.js';
import { resample, type Raster } from '../raster.js';
import { toWords, type Guess } from './characters.js';
import type { Line } from './detect.js';
import { findLineInk } from './line-ink.js';
import { LINE_HEIGHT, STEP, type Networks } from './network/networks.js';
import { normalise } from './normalise.js';
import type { View } from './view.js';

const MAX_WIDTH = 4000;

export async function recogniseLine({ picture, toPicture, networks }: View, line: Line): Promise<Word[]> {
  const unit = line.height / LINE_HEIGHT;
  const width = Math.min(MAX_WIDTH, Math.max(2, Math.round(line.width / unit / STEP)) * STEP);
  const toPage = chain(scaling(unit), [1, 0, line.x, line.slope, 1, line.y - (line.slope * line.width) / 2, 0, 0, 1]);
  const crop = normalise(resample(picture, chain(toPage, toPicture), { width, height: LINE_HEIGHT }));
  const guesses = await guessCharacters(crop, networks);
  if (guesses.length === 0) return [];
  const ink = findLineInk(crop);
  // As in a text layer, a word is as tall as its font, whatever its letters.
  const capital = ink.baseline - ink.top;
  const [top, bottom] = [ink.top - 0.12 * capital, ink.baseline + 0.28 * capital];
  return toWords(guesses, ink, width).map((characters) => {
    const units = characters.flatMap((character) => Array<typeof character>(character.text.length).fill(character));
    const confidences = units.map(({ confidence }) => confidence);
    return {
      text: characters.map(({ text }) => text).join(''),
      rect: mapRect(toPage, between(units[0]!.left, top, units.at(-1)!.right, bottom)),
      confidence: Math.min(...confidences),
      confidences,
      edges: units.map(({ left, right }) => [line.x + left * unit, line.x + right * unit]),
    };
  });
}

async function guessCharacters(crop: Raster, networks: Networks): Promise<Guess[]> {
  const steps = await networks.recognise(crop);
  const guesses: Guess[] = [];
  let spaced = false;
  steps.forEach(({ text, confidence }, step) => {
    if (text.trim() === '') {
      spaced ||= text !== '';
    } else if (text === steps[step - 1]?.text) {
      const held = guesses.at(-1)!;
      held.confidence = Math.max(held.confidence, confidence);
      held.centre += STEP / 2;
    } else {
      guesses.push({ text, confidence, centre: (step + 0.5) * STEP, spaced });
      spaced = false;
    }
  });
  return guesses;
}
