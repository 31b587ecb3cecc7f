import { isRecord, parseJson } from '../answers.js';

/** Who a PIN is about. It travels in a link's `#biomctx` fragment, which no server sees, and is not encrypted. */
export interface PatientContext {
  patientName: string | null;
  patientId: string | null;
}

export interface EncodedContext {
  v: 1;
  patient_name: string | null;
  patient_id: string | null;
}

/** Either spelling of the keys. */
export type AnyContext = Partial<PatientContext & EncodedContext> | null | undefined;

interface HasPatient {
  data: { patient: { name: string | null; id: string | null } };
}

export function textOf(value: unknown): string | null {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() || null : null;
}

function normalised(context: AnyContext): PatientContext {
  return {
    patientName: textOf(context?.patientName) ?? textOf(context?.patient_name),
    patientId: textOf(context?.patientId) ?? textOf(context?.patient_id),
  };
}

/** The fragment's value, or null when there is nothing to say. */
export function encode(context: AnyContext): string | null {
  const { patientName, patientId } = normalised(context);
  if (!patientName && !patientId) return null;
  const json = JSON.stringify({ v: 1, patient_name: patientName, patient_id: patientId } satisfies EncodedContext);
  const binary = Array.from(new TextEncoder().encode(json), (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replace(/\+/g, '-').replace(/\//g, '_').replace(/=/g, '');
}

/** Takes `location` (the default), a `URL` or a link's text. Anything malformed gives null. */
export function decodeFromLocation(
  location: { hash: string } | string | undefined = (globalThis as { location?: { hash: string } }).location,
): PatientContext | null {
  const hash = typeof location === 'string' ? /#\S*/.exec(location)?.[0] : location?.hash;
  const payload = parseJson(fromBase64Url(new URLSearchParams(hash?.slice(1)).get('biomctx') ?? ''));
  if (!isRecord(payload) || (payload.v ?? 1) !== 1) return null;
  const context = normalised(payload);
  return context.patientName || context.patientId ? context : null;
}

function fromBase64Url(value: string): string {
  try {
    const binary = atob(value.replace(/-/g, '+').replace(/_/g, '/'));
    return new TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.from(binary, (byte) => byte.charCodeAt(0)));
  } catch {
    return '';
  }
}

export function fromResponse(result: HasPatient | null | undefined): EncodedContext {
  const patient = result?.data?.patient;
  return { v: 1, patient_name: textOf(patient?.name), patient_id: textOf(patient?.id) };
}

function fragmentOf(context: AnyContext): string {
  const value = encode(context);
  return value ? `#biomctx=${value}` : '';
}

/** The web app's link for a PIN, relative to its server. */
export function buildUrl(pin: string, context?: AnyContext): string {
  return `/pin/${encodeURIComponent(pin)}${fragmentOf(context)}`;
}

/** `base` is a calculator's address, which gains `?biompin=`, or a template with `{pin}`, such as `calculator_url`. */
export function buildCalculatorUrl(base: string, pin: string, context?: AnyContext): string {
  const url = new URL(base.replaceAll('{pin}', encodeURIComponent(pin)));
  if (!base.includes('{pin}')) url.searchParams.set('biompin', pin);
  // A calculator that routes by its own fragment keeps it.
  url.hash ||= fragmentOf(context);
  return url.href;
}

/** Fills a blank name or id in `result`, in place: from the context, else from the PIN's history entry. */
export function merge<Result extends HasPatient>(
  pin: string,
  result: Result,
  context?: AnyContext,
  entries: readonly ({ pin: string } & AnyContext)[] = [],
): Result {
  const [linked, remembered] = [normalised(context), normalised(entries.find((entry) => entry.pin === pin))];
  const { patient } = result.data;
  patient.name ||= linked.patientName ?? remembered.patientName;
  patient.id ||= linked.patientId ?? remembered.patientId;
  return result;
}
