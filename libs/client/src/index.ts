// The package's public interface: whatever is exported here must keep working.
export { BiomApiClient } from './client.js';
export type {
  Download,
  ExportItem,
  JobReceipt,
  ProcessOptions,
  ReportFile,
  SubmitOptions,
  WaitOptions,
} from './client.js';
export { BiomApiError } from './error.js';
export type { ClientErrorCode } from './error.js';
export { context as pinContext, history as pinHistory } from './pins/browser-script.js';
export type { AnyContext, EncodedContext, PatientContext } from './pins/context.js';
export { findPin } from './pins/find-pin.js';
export type { HistoryEntry, HistoryOptions, HistoryStorage, NewHistoryEntry, PinHistory } from './pins/history.js';
export type { CallOptions, ClientOptions } from './transport.js';
export type {
  BiometryData,
  BiomPin,
  BiomResult,
  Bucket,
  BucketUsage,
  DeviceName,
  Doubt,
  DoubtKind,
  Engine,
  ErrorCode,
  ErrorDetail,
  EvidenceName,
  ExportFormat,
  Extraction,
  ExtraData,
  Eye,
  EyeSide,
  FieldCheck,
  FieldPath,
  FieldState,
  Gender,
  JobStatus,
  JobView,
  LabelPath,
  LensStatus,
  Manufacturer,
  Measurements,
  Metadata,
  NumberField,
  PageBox,
  Patient,
  PosteriorEye,
  PosteriorKeratometry,
  PostRefractive,
  ServerStatus,
  Usage,
  Verification,
  Warning,
  WarningKind,
} from '#biometry';
