export * from './burst-limiter.js';
export * from './postgres-window-store.js';
export * from './quotas.js';
export * from './redis-window-store.js';
export * from './window-store.js';
