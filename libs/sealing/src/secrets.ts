import { hkdfSync } from 'node:crypto';
import { required, type Settings } from '#settings';

/** Each use of the secret gets a key of its own. Stored data depends on these names. */
type Purpose = 'secret-id' | 'share' | 'job-ticket' | 'job-id' | 'caller' | 'pin-service-token' | 'archive';

export function deriveKey(material: string, purpose: string): Buffer {
  return Buffer.from(hkdfSync('sha256', material, 'biomapi', purpose, 32));
}

export class Secret {
  readonly #material: string;
  readonly #keys = new Map<Purpose, Buffer>();

  constructor(material: string) {
    this.#material = material;
  }

  /** Names the secret in stored records without giving it away. */
  get id(): string {
    return this.key('secret-id').subarray(0, 8).toString('hex');
  }

  key(purpose: Purpose): Buffer {
    const key = this.#keys.get(purpose) ?? deriveKey(this.#material, purpose);
    this.#keys.set(purpose, key);
    return key;
  }
}

/** The current secret seals; the previous one, during a rotation, still opens. */
export class Secrets {
  readonly current: Secret;
  readonly all: Secret[];

  constructor(current: string, previous?: string) {
    this.current = new Secret(current);
    this.all = previous ? [this.current, new Secret(previous)] : [this.current];
  }

  static from(settings: Settings): Secrets {
    return new Secrets(required(settings, 'BIOMAPI_SECRET'), settings.BIOMAPI_SECRET_PREVIOUS);
  }
}
