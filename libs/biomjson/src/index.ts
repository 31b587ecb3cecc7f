export { readBiomJson, type UploadContext } from './biomjson.js';
export { parseDecimal } from './decimal.js';
export { readExportRequest, type ExportRequest, type SavedReport } from './export-request.js';
export { readModelAnswer } from './model-answer.js';
