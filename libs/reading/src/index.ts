export type { PreparedFile } from '#pages';
export { ReadingPool } from './pool.js';
export type { ReadingPoolOptions, ReadOptions } from './pool.js';
export type { Survey } from './protocol.js';
