export * from './listening.js';
export * from './logger.js';
export * from './run-service.js';
export * from './waiting.js';
