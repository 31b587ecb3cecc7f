export type { PreparedFile } from '#pages';
export { ReadingPool } from './pool.js';
export type { ReadingPoolOptions, ReadOptions } from './pool.js';
export type { Explained, Survey } from './protocol.js';
