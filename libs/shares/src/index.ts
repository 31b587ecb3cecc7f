export * from './protocol.js';
export * from './share-client.js';
