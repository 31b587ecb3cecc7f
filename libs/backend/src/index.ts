export * from './backend.js';
export * from './backend.module.js';
