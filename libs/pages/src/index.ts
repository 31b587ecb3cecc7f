export type * from './document.js';
export { openDocument, prepareFile } from './open.js';
export type { OpenedDocument, OpenOptions, PreparedFile, Step } from './open.js';
