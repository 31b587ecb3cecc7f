export { withoutLogIns } from './device-export/log-ins.js';
export type * from './document.js';
export { isComplete } from './image/ends.js';
export { openDocument, prepareFile, thumbnailOf } from './open.js';
export type { OpenedDocument, OpenOptions, PreparedFile } from './open.js';
export type { Step } from './source.js';
export { drawOnPage, type Outline } from './outlines.js';
