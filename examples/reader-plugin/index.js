// @ts-check

/** The imaginary Acme Ocumeter prints each value as one word, with its own code: "1/LEN=23.45" is the right eye's length. */
const VALUE = /^([12])\/(LEN|DEP)=(\d+\.\d\d)$/;

/** @type {import('biomapi-self-hosted/plugin').Reader} */
const ocumeter = {
  name: 'acme-ocumeter',
  weigh: (page) => (page.text.includes('ACME OCUMETER') ? 100 : null),
  read(page, general) {
    const values = page.words.flatMap(({ text, rect, edges }) => {
      const [, eye, code, digits] = VALUE.exec(text) ?? [];
      if (!digits) return [];
      // The rect holds the digits alone, since a second recogniser reads it on scans.
      const x = edges[text.length - digits.length]?.[0] ?? rect.x;
      /** @type {import('biomapi-self-hosted/plugin').PrintedValue} */
      const value = {
        eye: eye === '1' ? 'right_eye' : 'left_eye',
        field: code === 'LEN' ? 'AL' : 'ACD',
        value: Number(digits),
        rect: { ...rect, x, width: rect.x + rect.width - x },
      };
      return [value];
    });
    return { values, header: general().header };
  },
};

/** The year before each era's first: "S25.3.14" is in Shōwa 25, which is 1950. */
const ERAS = new Map([
  ['S', 1925],
  ['H', 1988],
  ['R', 2018],
]);
const ERA_DATE = /^([SHR])(\d\d?)\.(\d\d?)\.(\d\d?)$/;

/** @type {import('biomapi-self-hosted/plugin').DateParser} */
const japaneseEras = {
  name: 'japanese-eras',
  weigh: (text) => (ERA_DATE.test(text) ? 10 : null),
  parse(text) {
    const [, era = '', year = '', month = '', day = ''] = ERA_DATE.exec(text) ?? [];
    return [`${(ERAS.get(era) ?? 0) + Number(year)}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`];
  },
};

/** @type {import('biomapi-self-hosted/plugin').Plugin} */
export default { readers: [ocumeter], dateParsers: [japaneseEras] };
