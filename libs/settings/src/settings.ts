import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { z } from 'zod';
import { ENGINES } from '#biometry';
import { apiKeys } from './api-keys.js';
import * as value from './value-types.js';

const DAY_SECONDS = 86_400;

const schema = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: value.port.default(8000),
  PUBLIC_URL: value.baseUrl.optional(),
  ENVIRONMENT: z.string().default('production'),
  LOG_LEVEL: value.oneOf(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  CORS_ORIGINS: value.list.default(['*']),
  TRUST_PROXY: value.trustedProxies.default(0),
  CALCULATOR_URL: value
    .url('http', 'https')
    .refine((text) => text.includes('{pin}'), 'must contain {pin}')
    .optional(),

  BIOMAPI_DATA_DIR: z.string().optional(),
  DATABASE_URL: value.url('postgres', 'postgresql').optional(),
  REDIS_URL: value.url('redis', 'rediss').optional(),
  BIOMAPI_SECRET: value.secret.optional(),
  BIOMAPI_SECRET_PREVIOUS: value.secret.optional(),

  PIN_SERVICE_URL: value.list.pipe(z.array(value.baseUrl).min(1, 'must be a URL')).optional(),
  PIN_SERVICE_HOST: z.string().default('127.0.0.1'),
  PIN_SERVICE_PORT: value.port.default(8001),
  BIOMPIN_EXPIRY_HOURS: value.positiveNumber(87_600).default(744),
  BIOMPIN_RESET_DB: value.flag.default(false),

  GEMINI_API_KEY: value.headerValue.optional(),
  GEMINI_MODEL: z
    .string()
    .regex(/^[\w./@-]+$/, 'must be a model name such as gemini-flash-latest')
    .default('gemini-flash-latest'),
  GEMINI_BASE_URL: value.baseUrl.optional(),
  GEMINI_THINKING_LEVEL: value.oneOf(['auto', 'none', 'minimal', 'low', 'medium', 'high']).default('auto'),
  GOOGLE_GENAI_USE_VERTEXAI: value.flag.default(false),
  GOOGLE_GENAI_USE_ENTERPRISE: value.flag.default(false),
  GOOGLE_CLOUD_PROJECT: z.string().optional(),
  GOOGLE_CLOUD_LOCATION: z.string().default('global'),
  GOOGLE_API_KEY: value.headerValue.optional(),

  BIOMAI_ENGINE: value.oneOf(ENGINES).default('auto'),
  BIOMAI_TIMEOUT_SECONDS: value.positiveNumber(DAY_SECONDS).default(30),
  JOB_TIMEOUT_SECONDS: value.positiveNumber(DAY_SECONDS).default(600),
  WORKER_CONCURRENCY: value.wholeNumber(1, 10_000).default(64),
  READING_PROCESSES: value.wholeNumber(1, 256).optional(),
  BIOMAPI_PLUGINS: value.list.default([]),

  API_KEYS_JSON: apiKeys.default([]),
  BIOMAPI_REQUIRE_KEY: value.flag.default(false),
  RATE_LIMIT_BIOMAI: value.wholeNumber(0).default(30),
  RATE_LIMIT_BIOMAI_BYOK: value.wholeNumber(0).default(1000),
  RATE_LIMIT_BIOMJSON: value.wholeNumber(0).default(300),
  RATE_LIMIT_RETRIEVE: value.wholeNumber(0).default(1000),
  RATE_LIMIT_BURST: value.wholeNumber(1).default(600),

  QUEUE_MAX_JOBS: value.wholeNumber(1).default(10_000),
  QUEUE_MAX_MIB: value.wholeNumber(1).default(1024),
  UPLOAD_MEMORY_MIB: value.wholeNumber(1).default(256),
  UPLOAD_TIMEOUT_SECONDS: value.positiveNumber(DAY_SECONDS).default(120),
  SHUTDOWN_TIMEOUT_SECONDS: value.positiveNumber(DAY_SECONDS).default(35),
  METRICS_HOST: z.string().default('127.0.0.1'),
  METRICS_PORT: value.port.optional(),

  ARCHIVE_PORT: value.wholeNumber(1, 65535).optional(),
  ARCHIVE_ADMIN_USER: z.string().optional(),
  ARCHIVE_ADMIN_PASSWORD: z.string().optional(),
  ARCHIVE_ENGINE: value.oneOf(['local', 'gemini']).default('local'),
  ARCHIVE_INBOX: z.string().optional(),
  ARCHIVE_INBOX_SETTLE_SECONDS: value.positiveNumber(3600).default(5),
  ARCHIVE_TRASH_DAYS: value.wholeNumber(1, 36_500).default(30),
});

export type Settings = z.infer<typeof schema>;
export type Environment = Record<string, string | undefined>;

export const SETTING_NAMES = Object.keys(schema.shape) as (keyof Settings)[];

/** The injection token for `Settings`. */
export const SETTINGS = Symbol('Settings');

/** A fault in the operator's set-up. It is printed as it is, with no stack, so it must hold no secret. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

export function parseSettings(environment: Environment): Settings {
  // Compose and shells pass an unset variable as an empty one.
  const given = Object.fromEntries(SETTING_NAMES.map((name) => [name, environment[name]?.trim() || undefined]));
  const parsed = schema.safeParse(given);
  if (!parsed.success) {
    throw new SetupError(parsed.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`).join('\n'));
  }
  const settings = parsed.data;
  if (settings.BIOMAPI_REQUIRE_KEY && settings.API_KEYS_JSON.length === 0) {
    throw new SetupError('BIOMAPI_REQUIRE_KEY is on, but API_KEYS_JSON has no key. Make one with: biomapi keys new');
  }
  if (usesVertex(settings) && !settings.GOOGLE_CLOUD_PROJECT && !settings.GOOGLE_API_KEY) {
    throw new SetupError('Vertex AI is on, so GOOGLE_CLOUD_PROJECT or GOOGLE_API_KEY must be set.');
  }
  return settings;
}

export function usesVertex(settings: Settings): boolean {
  return settings.GOOGLE_GENAI_USE_VERTEXAI || settings.GOOGLE_GENAI_USE_ENTERPRISE;
}

/** The process's variables, over those of a `.env` file in the working folder. */
export function readEnvironment(file = '.env'): Environment {
  if (!existsSync(file)) return process.env;
  const bytes = readFileSync(file);
  // Windows PowerShell writes UTF-16; the decoder drops a byte-order mark.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  return { ...(parseEnv(text) as Environment), ...process.env };
}

/** For settings that `biomapi serve` fills in, and that a service started by itself must be given. */
export function required<Name extends keyof Settings>(settings: Settings, name: Name): NonNullable<Settings[Name]> {
  const setting = settings[name];
  if (setting === undefined || setting === null) {
    throw new SetupError(`${name} must be set when a service is started by itself.`);
  }
  return setting;
}
