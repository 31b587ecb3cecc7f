import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { Pacing } from '../src/pacing.js';

it('accepts every waiting connection before it lets an upload go on', async () => {
  const pacing = new Pacing();
  const acceptedAtEachTurn: Promise<number>[] = [];
  let accepted = 0;
  const server = createServer((socket) => {
    accepted++;
    acceptedAtEachTurn.push(pacing.waitForTurn(socket).then(() => accepted));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const callers = Array.from({ length: 20 }, () => connect((server.address() as AddressInfo).port, '127.0.0.1'));
  onTestFinished(() => {
    callers.forEach((caller) => caller.destroy());
    server.close();
  });

  await expect.poll(() => accepted).toBe(20);
  expect(await Promise.all(acceptedAtEachTurn)).toEqual(Array(20).fill(20));
});
