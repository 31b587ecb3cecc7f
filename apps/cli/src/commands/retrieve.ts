import { distinctPins, joinSpacedPin } from '../batch/pins.js';
import { runBatch, type BatchFlags } from '../batch/run-batch.js';
import { connect, onRetry, type ConnectionFlags } from '../connection.js';

export type RetrieveOptions = ConnectionFlags & BatchFlags;

export async function retrieve(pinsOrLinks: string[], options: RetrieveOptions): Promise<void> {
  const client = connect(options);
  const { calculator_url: calculatorUrl } = await client.status({ onRetry });
  await runBatch(
    {
      sources: distinctPins(joinSpacedPin(pinsOrLinks)),
      concurrency: 1,
      resultOf: (pin, signal) => client.retrieve(pin, { signal, onRetry }),
      server: { baseUrl: client.baseUrl, calculatorUrl },
    },
    options,
  );
}
