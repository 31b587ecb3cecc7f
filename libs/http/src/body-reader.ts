import type { IncomingMessage, ServerResponse } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { BiomError, MIB } from '#biometry';
import { SETTINGS, type Settings } from '#settings';
import { Pacing } from './pacing.js';

/** A body this small has arrived with its headers, and takes no time. */
const SMALL_BYTES = 16_384;

export interface Body {
  bytes: Buffer;
  /** Says that the bytes are no longer held. It happens by itself when the answer has gone. */
  release: () => void;
}

/** Reads request bodies into memory, never to disk, within a budget that all requests share. */
@Injectable()
export class BodyReader {
  readonly #pacing = new Pacing();
  #heldBytes = 0;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  async read(
    request: IncomingMessage,
    response: ServerResponse,
    maxBytes: number,
    tooLarge: () => BiomError,
  ): Promise<Body> {
    const length = Number(request.headers['content-length']);
    if (length > maxBytes) throw tooLarge();
    if (!(length < SMALL_BYTES)) await this.#pacing.waitForTurn(request.socket);
    if (request.destroyed) throw cutOff();
    const { UPLOAD_MEMORY_MIB, UPLOAD_TIMEOUT_SECONDS } = this.settings;

    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let size = 0;
      const release = (): void => {
        this.#heldBytes -= size;
        size = 0;
      };
      const stopReading = (): void => {
        clearTimeout(timer);
        request.off('data', take).off('end', finish).off('close', leave);
        chunks.length = 0;
      };
      const refuse = (error: BiomError): void => {
        stopReading();
        release();
        reject(error);
      };
      // Bytes count as they arrive, so a slow sender cannot reserve room by announcing a large body.
      const take = (chunk: Buffer): void => {
        chunks.push(chunk);
        size += chunk.length;
        this.#heldBytes += chunk.length;
        if (size > maxBytes) refuse(tooLarge());
        else if (this.#heldBytes > UPLOAD_MEMORY_MIB * MIB && this.#heldBytes > size) refuse(tooBusy());
      };
      const finish = (): void => {
        resolve({ bytes: Buffer.concat(chunks), release });
        stopReading();
      };
      const leave = (): void => refuse(cutOff());
      const timer = setTimeout(() => refuse(tooSlow(UPLOAD_TIMEOUT_SECONDS)), UPLOAD_TIMEOUT_SECONDS * 1000);

      request.on('data', take).once('end', finish).once('close', leave);
      response.once('close', release);
    });
  }
}

function cutOff(): BiomError {
  return new BiomError('BAD_REQUEST', 'The upload was cut off. Send it again.');
}

function tooBusy(): BiomError {
  const message = 'Too many uploads are arriving at once. Try again in a few seconds.';
  return new BiomError('SERVICE_UNAVAILABLE', message, { retryAfterSeconds: 2 });
}

function tooSlow(seconds: number): BiomError {
  return new BiomError('UPLOAD_TIMEOUT', `The upload took over ${seconds} seconds. Use a faster connection.`);
}
