import { isIP } from 'node:net';
import { z } from 'zod';

// No message here quotes the value: it may be a secret.

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<number, string> {
  const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
  return z
    .string()
    .refine((text) => /^\d+$/.test(text) && +text >= min && +text <= max, `must be a whole number, ${range}`)
    .transform(Number);
}

export function positiveNumber(max: number): z.ZodType<number, string> {
  return z
    .string()
    .refine((text) => +text > 0 && +text <= max, `must be a number above 0 and at most ${max}`)
    .transform(Number);
}

export function oneOf<const Value extends string>(values: readonly Value[]): z.ZodType<Value, string> {
  return z
    .string()
    .toLowerCase()
    .refine((text) => values.includes(text as Value), `must be one of ${values.join(', ')}`)
    .transform((text) => text as Value);
}

export function url(...schemes: string[]): z.ZodType<string, string> {
  const fits = (text: string): boolean => URL.canParse(text) && schemes.some((s) => text.startsWith(`${s}://`));
  return z.string().refine(fits, `must be a URL that starts with ${schemes.map((s) => `${s}://`).join(' or ')}`);
}

export const port = wholeNumber(0, 65535);
export const flag = z.stringbool({ error: 'must be true or false' });
export const baseUrl = url('http', 'https').transform((text) => text.replace(/\/+$/, ''));
export const list = z.string().transform((text) => text.split(',').flatMap((item) => item.trim() || []));
export const secret = z.string().min(16, 'must be at least 16 characters long (try: openssl rand -base64 32)');
export const headerValue = z.string().regex(/^[!-~]+$/, 'must hold only visible ASCII characters');

function isProxyAddress(text: string): boolean {
  const [address = '', bits] = text.split('/');
  if (['loopback', 'linklocal', 'uniquelocal'].includes(text)) return true;
  return isIP(address) > 0 && (bits === undefined || (+bits >= 1 && +bits <= (isIP(address) === 4 ? 32 : 128)));
}

/** "true" means one proxy. Trusting every hop would let a caller choose their own address. */
export const trustedProxies = z
  .string()
  .transform((text): number | string[] => {
    const asNumber = text.replace(/^true$/i, '1').replace(/^false$/i, '0');
    return /^\d+$/.test(asNumber) ? Number(asNumber) : list.parse(text);
  })
  .refine(
    (value) => typeof value === 'number' || value.every(isProxyAddress),
    'must be the number of proxies in front of the gateway, or a list of their addresses or subnets',
  );
