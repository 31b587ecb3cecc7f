import { createParamDecorator } from '@nestjs/common';
import type { Response } from 'express';
import type { BucketUsage } from '#biometry';
import type { Meter, Payer } from '#quota';

/** Who is asking, in one request. */
export interface Caller {
  requestId: string;
  payer: Payer;
  /** Null without a valid key. */
  userId: string | null;
  gaveKey: boolean;
  geminiKey: string | null;
  /** Tells the caller, in the answer's headers, where a quota stands. */
  showUsage(meter: Meter, usage: BucketUsage): void;
}

export const CurrentCaller = createParamDecorator(
  (_: unknown, context) => context.switchToHttp().getResponse<Response>().locals.caller as Caller,
);
