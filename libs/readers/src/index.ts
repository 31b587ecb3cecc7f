export { DEVICE_HINTS } from './devices/profiles/index.js';
export { explainReport, type Explanation } from './explain/explain.js';
export { datesIn, parseDate } from './identity/dates.js';
export { predictRefraction, USUAL_VERTEX_MM, type Formula } from './lens-tables/formulas.js';
export type { LocalReading } from './local-reading.js';
export type { Plugin } from './plugin.js';
export { readReport } from './read-report.js';
export { verify } from './verdict/verify.js';
