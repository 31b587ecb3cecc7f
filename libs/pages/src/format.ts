export type { ImageFormat } from '#biometry';

/** @internal Left out of the published types, which must not need those of Node. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
