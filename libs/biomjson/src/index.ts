export { readBiomJson, type UploadContext } from './biomjson.js';
export { parseDecimal } from './decimal.js';
export { decodeText } from './encoding.js';
export { readExportRequest, type ExportRequest, type SavedReport } from './export-request.js';
export { parseJson } from './json.js';
export { readModelAnswer } from './model-answer.js';
