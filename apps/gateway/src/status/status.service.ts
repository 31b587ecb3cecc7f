import { Inject, Injectable } from '@nestjs/common';
import { SCHEMA_VERSION, type ServerStatus } from '#biometry';
import { Gemini } from '#gemini';
import { JobStore } from '#jobs';
import { probe } from '#service';
import { APP_VERSION, SETTINGS, type Settings } from '#settings';
import { ShareClient } from '#shares';
import { backendDown } from '../http/backend-outage.js';
import { JobQueues } from '../jobs/job-queues.js';

const PROBE_MS = 1500;
const GEMINI_CHECK = { timeoutMs: 10_000, keepPassMs: 60_000, keepFailureMs: 10_000 };

@Injectable()
export class StatusService {
  #geminiCheck = { passes: Promise.resolve(false), staleAt: 0 };
  // Clients drop their history of PINs when this changes, so an outage must not change it.
  #lastDatabaseId: string | null = null;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: JobStore,
    private readonly queues: JobQueues,
    private readonly shares: ShareClient,
    private readonly gemini: Gemini,
  ) {}

  async checkReady(): Promise<void> {
    if (!(await probe(PROBE_MS, this.store.backlog()))) throw backendDown();
  }

  async status(): Promise<ServerStatus> {
    const { hasServerKey } = this.gemini;
    const [backlog, hasWorkers, shares, geminiWorks] = await Promise.all([
      probe(PROBE_MS, this.store.backlog()),
      probe(PROBE_MS, this.queues.hasWorkers()),
      probe(PROBE_MS, this.shares.status(PROBE_MS)),
      hasServerKey && probe(PROBE_MS, this.checkGemini()),
    ]);
    this.#lastDatabaseId = shares?.db_id ?? this.#lastDatabaseId;
    const allWork = hasWorkers && shares && (geminiWorks || !hasServerKey);
    return {
      // Without the backend no quota can be counted, so nothing is read or retrieved.
      status: !backlog ? 'error' : allWork ? 'operational' : 'degraded',
      gemini_api_connected: geminiWorks === true,
      db_connected: shares !== null,
      db_records: shares?.records ?? null,
      gemini_llm: this.settings.GEMINI_MODEL,
      environment: this.settings.ENVIRONMENT,
      app_version: APP_VERSION,
      schema_version: SCHEMA_VERSION,
      db_id: this.#lastDatabaseId,
      engine: this.settings.BIOMAI_ENGINE,
      gemini_configured: hasServerKey,
      calculator_url: this.settings.CALCULATOR_URL ?? null,
    };
  }

  private checkGemini(): Promise<boolean> {
    if (Date.now() >= this.#geminiCheck.staleAt) {
      const signal = AbortSignal.timeout(GEMINI_CHECK.timeoutMs);
      const passes = this.gemini.check({ callersKey: null, signal }).then((failure) => {
        this.#geminiCheck.staleAt = Date.now() + (failure ? GEMINI_CHECK.keepFailureMs : GEMINI_CHECK.keepPassMs);
        return failure === null;
      });
      this.#geminiCheck = { passes, staleAt: Date.now() + GEMINI_CHECK.timeoutMs };
    }
    return this.#geminiCheck.passes;
  }
}
