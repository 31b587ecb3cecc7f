export type ExportKind = 'csv' | 'zip';

export interface ExportFile {
  filename: string;
  contentType: string;
  bytes: Uint8Array;
}
