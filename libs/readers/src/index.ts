export type { LocalReading } from './local-reading.js';
export type { Plugin } from './plugin.js';
export { readReport } from './read-report.js';
export { verify } from './verify.js';
export { datesIn, parseDate } from './dates.js';
export { predictRefraction, USUAL_VERTEX_MM, type Formula } from './lens-tables/formulas.js';
