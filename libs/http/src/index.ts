export * from './body-reader.js';
export * from './configure-server.js';
export * from './multipart.js';
export * from './network.js';
export * from './refuse.js';
export * from './serve-pages.js';
export * from './trace-request.js';
