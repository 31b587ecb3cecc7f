import { describe, expect, it } from 'vitest';
import { getNumber, NUMBER_SLOTS } from '#biometry';
import { answer } from '../support/gemini-stand-in.js';
import { SCAN, TEXT_PDF } from '../support/samples.js';
import { useCluster } from '../support/suite.js';

const t = useCluster({ serverKey: true, env: { BIOMAI_TIMEOUT_SECONDS: '100' } });
const rounded = (value: number) => Number(value.toFixed(2));

const MISTAKES: Record<string, (data: any) => unknown> = {
  'swaps the eyes': (data) => ([data.right_eye, data.left_eye] = [data.left_eye, data.right_eye]),
  'slips a digit': ({ left_eye: eye }) => (eye.AL = rounded(eye.AL + 0.1)),
  'gives TK for K1': ({ right_eye: eye }) => (eye.K1_magnitude = rounded(eye.K1_magnitude + 0.06)),
  'gives mean K for K1': ({ right_eye: eye }) =>
    (eye.K1_magnitude = rounded((eye.K1_magnitude + eye.K2_magnitude) / 2)),
  'gives AQD for ACD': ({ right_eye: eye }) => (eye.ACD = rounded(eye.ACD - (eye.CCT ?? 550) / 1000)),
  'invents a value': ({ left_eye: eye }) => (eye.LT = 4.44),
};

describe.each([TEXT_PDF, SCAN])('on $name', (file) => {
  it.each(Object.keys(MISTAKES))('Gemini is caught when it %s', async (mistake) => {
    const given = structuredClone(file.truth);
    MISTAKES[mistake](given.data);
    t.gemini.reply(answer(given));
    const { body } = await t.api.process(file, { engine: 'gemini' });

    const wrong = NUMBER_SLOTS.filter(
      ({ eye, field }) => getNumber(given, eye, field) !== getNumber(file.truth, eye, field),
    );
    expect(wrong).not.toEqual([]);
    expect(body.metadata.verification.status).toBe('review');
    for (const { eye, field, path } of wrong) {
      expect(body.metadata.verification.fields[path].state, path).toBe('conflict');
      expect(getNumber(body, eye, field), path).toBe(file === TEXT_PDF ? getNumber(file.truth, eye, field) : null);
    }
  });

  it('a right answer is confirmed wherever the page prints the number', async () => {
    t.gemini.reply(answer(file.truth));
    const { body } = await t.api.process(file, { engine: 'gemini' });
    const doubted = Object.entries<any>(body.metadata.verification.fields).filter(
      ([, { state }]) => state !== 'confirmed',
    );
    // The scanned page has the axes of single readings, and none for their mean.
    const unprinted = NUMBER_SLOTS.filter(({ field }) => file === SCAN && /^K\d_axis/.test(field));
    expect(doubted.map(([path, { state }]) => [path, state])).toEqual(
      unprinted.map(({ path }) => [path, 'unconfirmed']),
    );
  });
});
