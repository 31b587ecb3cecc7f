export * from './cipher.js';
export * from './secrets.js';
