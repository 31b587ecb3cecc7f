export * from './postgres.js';
export * from './postgres-listener.js';
export * from './redis.js';
