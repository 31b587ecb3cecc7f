import { createHash } from 'node:crypto';
import argon2 from 'argon2';
import type { ParsedPin } from '#biometry';
import type { Secret } from '#sealing';

/** Records of every format ever written must go on opening. Change nothing here: add a format. */
export const FORMAT = 1;

export function hashOfName(name: string): Buffer {
  return createHash('sha256').update(name).digest();
}

/** A million guesses are cheap for whoever has a database dump, so a secret kept elsewhere goes into the key too. */
export function keyFor({ name, digits }: ParsedPin, secret: Secret): Promise<Buffer> {
  return argon2.hash(digits, {
    type: argon2.argon2id,
    timeCost: 3,
    memoryCost: 32 * 1024,
    parallelism: 1,
    hashLength: 32,
    salt: hashOfName(name).subarray(0, 16),
    secret: secret.key('share'),
    raw: true,
  });
}
