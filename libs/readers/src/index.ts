export type { LocalReading } from './local-reading.js';
export type { Plugin } from './plugin.js';
export { readReport } from './read-report.js';
export { verify } from './verify.js';
export { datesIn, parseDate } from './dates.js';
