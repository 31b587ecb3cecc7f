import { expect, it } from 'vitest';
import { describeError } from '#service';

it("keeps an error's message out of the log, however it is shaped", () => {
  const cause = Object.assign(new Error('Silva, Ana\n    at Silva Clinic'), { code: 'ECONNRESET' });
  const described = describeError(new TypeError('Silva', { cause }));
  expect(JSON.stringify(described)).not.toContain('Silva');
  expect(described).toMatchObject({ type: 'TypeError', cause: { code: 'ECONNRESET' } });
  expect(String(described.at)).toContain('logger.test.ts');
});
