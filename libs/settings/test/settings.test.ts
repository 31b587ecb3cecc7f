import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { digestOfKey, parseSettings, readEnvironment, SETTING_NAMES } from '#settings';
import { scratchFolder } from '../../../test/support/stores.js';

it('needs no setting, and takes an empty one as unset', () => {
  expect(parseSettings({ PORT: '', GEMINI_API_KEY: ' ' })).toMatchObject({
    HOST: '127.0.0.1',
    PORT: 8000,
    GEMINI_API_KEY: undefined,
    BIOMAI_ENGINE: 'auto',
    BIOMPIN_EXPIRY_HOURS: 744,
    TRUST_PROXY: 0,
  });
});

it.each([
  ['PORT', 'eighty'],
  ['PORT', '70000'],
  ['BIOMAI_ENGINE', 'openai'],
  ['BIOMAI_TIMEOUT_SECONDS', '0'],
  ['DATABASE_URL', 'mysql://user:hunter2@localhost/db'],
  ['REDIS_URL', 'localhost:6379'],
  ['PIN_SERVICE_URL', 'http://localhost,nonsense'],
  ['BIOMAPI_SECRET', 'hunter2'],
  ['GEMINI_API_KEY', 'hunter2\nhunter2'],
  ['BIOMAPI_REQUIRE_KEY', 'perhaps'],
  ['BIOMAPI_REQUIRE_KEY', 'true'],
  ['TRUST_PROXY', 'everyone'],
  ['TRUST_PROXY', 'constructor'],
  ['CALCULATOR_URL', 'javascript:alert({pin})'],
  ['CALCULATOR_URL', 'https://calculator.example/'],
  ['API_KEYS_JSON', '{"hunter2": '],
  ['API_KEYS_JSON', '{"hunter2": {}}'],
  ['API_KEYS_JSON', '{"hunter2": {"user_id": "a", "limits": {"biomia": 5}}}'],
  ['API_KEYS_JSON', '{"sha256:abc": {"user_id": "a"}}'],
])('names %s when it is %j, and quotes no secret', (name, value) => {
  expect(() => parseSettings({ [name]: value })).toThrow(new RegExp(`^${name} (?!.*hunter2)`, 's'));
});

it('names every wrong setting at once', () => {
  expect(() => parseSettings({ PORT: 'x', RATE_LIMIT_BURST: '-1' })).toThrow(/PORT.*\nRATE_LIMIT_BURST/);
});

it.each([
  ['true', 1],
  ['2', 2],
  ['false', 0],
  ['10.0.0.0/8, loopback', ['10.0.0.0/8', 'loopback']],
])('reads TRUST_PROXY=%s', (text, trusted) => {
  expect(parseSettings({ TRUST_PROXY: text }).TRUST_PROXY).toEqual(trusted);
});

it('takes a key as it is or by its hash', () => {
  const table = { plain: { user_id: 'a' }, [`sha256:${digestOfKey('hidden').toString('hex')}`]: { user_id: 'b' } };
  const digests = parseSettings({ API_KEYS_JSON: JSON.stringify(table) }).API_KEYS_JSON.map(({ digest }) => digest);
  expect(digests).toEqual([digestOfKey('plain'), digestOfKey('hidden')]);
});

it.each(['utf8', 'utf16le'] as const)('reads a .env saved on Windows as %s, under the real environment', (encoding) => {
  const file = join(scratchFolder(), '.env');
  writeFileSync(file, '\ufeffCALCULATOR_URL=https://x.example/{pin}\r\n# note\r\nPATH=other\r\n', encoding);
  expect(readEnvironment(file)).toMatchObject({ CALCULATOR_URL: 'https://x.example/{pin}', PATH: process.env.PATH });
});

it('has every setting in the manual', () => {
  const manual = readFileSync(new URL('../../../docs/settings.md', import.meta.url), 'utf8');
  expect(SETTING_NAMES.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
