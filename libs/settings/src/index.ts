export { digestOfKey, newApiKey, type ApiKeyEntry } from './api-keys.js';
export * from './package-info.js';
export * from './settings.js';
