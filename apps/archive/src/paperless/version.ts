import type { Request, Response } from 'express';
import { Refusal } from '../http/refusals.js';

const API_VERSION = 9;
/** Apps switch features on this, and from 3.0.0 on would expect version 10. */
export const PAPERLESS_RELEASE = '2.20.0';

/** Older versions are accepted, as Paperless accepts them, but are answered in version 9's shapes. */
export function checkVersion({ headers }: Request): void {
  const asked = /;\s*version="?([^\s;,"]*)/i.exec(headers.accept ?? '')?.[1];
  if (asked !== undefined && !(/^[1-9]\d*$/.test(asked) && Number(asked) <= API_VERSION)) {
    throw new Refusal(406, {
      detail: `Invalid version in "Accept" header. This server speaks version ${API_VERSION}.`,
    });
  }
}

export function announceVersion(response: Response): void {
  response.setHeader('X-Api-Version', API_VERSION).setHeader('X-Version', PAPERLESS_RELEASE);
}
