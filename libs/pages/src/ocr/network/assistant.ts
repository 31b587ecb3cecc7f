// The program of a process that runs the networks for its parent, on another core.
import type { Raster } from '../../raster.js';
import { loadNetworks, type Networks } from './networks.js';

export interface Request {
  network: keyof Networks;
  input: Raster;
}

process.on('disconnect', () => process.exit());
const networks = await loadNetworks();
let queue = Promise.resolve();
process.on('message', ({ network, input }: Request) => {
  queue = queue.then(async () => void process.send?.(await networks[network](input)));
});
process.send?.('ready');
