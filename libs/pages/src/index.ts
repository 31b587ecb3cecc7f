export type * from './document.js';
export { formatOf, type Format } from './format.js';
export { isComplete } from './image/ends.js';
export { openDocument, prepareFile, thumbnailOf } from './open.js';
export type { OpenedDocument, OpenOptions, PreparedFile, Step } from './open.js';
export { drawOnPage, type Outline } from './outlines.js';
