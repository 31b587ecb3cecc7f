import { connect } from 'node:net';

export interface RawAnswer {
  status: number;
  head: string;
  body: Buffer;
}

/** Writes every byte before it reads any, as the official command line does, then reads until the server closes. */
export function sendRaw(url: string, head: string[], body: Uint8Array | string = ''): Promise<RawAnswer> {
  return new Promise((resolve, reject) => {
    const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', reject);
    const chunks: Buffer[] = [];
    socket.write(Buffer.concat([Buffer.from(`${head.join('\r\n')}\r\n\r\n`), Buffer.from(body)]), () => {
      socket.on('data', (chunk) => chunks.push(chunk));
    });
    socket.on('end', () => {
      const all = Buffer.concat(chunks);
      const split = all.indexOf('\r\n\r\n');
      const answerHead = all.toString('latin1', 0, split);
      resolve({ status: Number(answerHead.split(' ')[1]), head: answerHead, body: all.subarray(split + 4) });
    });
  });
}
