import { initialsOf, initialsOfTypedName } from '#biometry';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test.each([
  ['Ana Maria Silva', 'AMS'],
  ['Silva, Ana Maria', 'AMS'],
  ['  silva ,ana\u00a0maria ', 'AMS'],
  ['SILVA', 'S'],
  ['Silva^Ana^Maria^Dr.^PhD', 'AMS'],
  ['Yamada^Tarou=山田^太郎', 'TY'],
  ["Jean-Luc O'Brien", 'JLO'],
  ['J.D.', 'JD'],
  ['E\u0301mile Öz', 'ÉÖ'],
  ['Anna Schmie\u00adder', 'AS'],
  ['Иванов, Пётр', 'ПИ'],
  ['ßen ωμέγα', 'SΩ'],
  ['王小明', '王'],
  ['𠮷田', '𠮷'],
  ['محمد علي', 'م ع'],
  ['علي، محمد', 'م ع'],
  ['Juan Carlos de la Cruz', 'JCDLC'],
  ['Juan Carlos de la Cruz García', 'J C D L C G'],
  ['', null],
  ['12345 ,^', null],
])('the initials of %j are %j', (name, initials) => {
  expect(initialsOf(name)).toBe(initials);
});

test.each([
  ['AMS', 'AMS'],
  [' ПИ ', 'ПИ'],
  ['ABCDE', 'ABCDE'],
  ['MULLER', 'M'],
  ['Ams', 'A'],
  ['ANA SILVA', 'AS'],
  ['张伟', '张'],
])('typed, %j gives %j', (name, initials) => {
  expect(initialsOfTypedName(name)).toBe(initials);
});

test('initials stay as they are when typed again, for every letter', () => {
  const changed: string[] = [];
  for (let code = 0; code < 0x20000; code++) {
    const letter = String.fromCodePoint(code);
    if (!/\p{L}/u.test(letter)) continue;
    const initials = initialsOf(`${letter} ${letter}`) ?? '';
    if (initialsOfTypedName(initials) !== initials) changed.push(letter);
  }
  expect(changed).toEqual([]);
});

test('and for any name', () => {
  const names = fc.array(fc.string({ unit: 'grapheme', maxLength: 4 })).map((words) => words.join(' '));
  const property = fc.property(names, (name) => {
    const initials = initialsOf(name);
    expect(initialsOfTypedName(initials ?? '')).toBe(initials);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
