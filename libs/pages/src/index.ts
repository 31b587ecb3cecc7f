export { withoutLogIns } from './device-export/log-ins.js';
export type * from './document.js';
export { isComplete } from './image/ends.js';
export { openDocument, prepareFile, thumbnailOf } from './open.js';
export type { OpenedDocument, OpenOptions, PreparedFile, Step } from './open.js';
export { drawOnPage, type Outline } from './outlines.js';
