import { formatPin, parsePin } from '#biometry';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { expect, test } from 'vitest';

test.each(['lunar-rocket-012345', ' Lunar ROCKET 012345\n', 'lunar – rocket—012345', 'lunar\u00a0rocket\u2011012345'])(
  '%j is the same PIN',
  (typed) => {
    expect(parsePin(typed)).toEqual({ name: 'lunar-rocket', digits: '012345' });
  },
);

test.each([
  '',
  'lunar-012345',
  'lunar-rocket-12345',
  'lunar-rocket-0123456',
  'lunar-rocket-red-012345',
  'lunar-röcket-012345',
  'lunar-rocket-01234x',
])('%j is no PIN', (typed) => {
  expect(parsePin(typed)).toBeNull();
});

test('every word that a PIN can have survives formatting and parsing', () => {
  const pins = wordlist.map((word) => ({ name: `${word}-${word}`, digits: '000000' }));
  expect(pins.map((pin) => parsePin(formatPin(pin)))).toEqual(pins);
});
