import { BiomError, type Bucket, type Engine } from '#biometry';
import { checkedKey } from '#gemini';
import type { Upload } from '../uploads/upload.js';

export interface EnginePlan {
  engine: Engine;
  bucket: Bucket;
  callersGeminiKey: string | null;
}

export const LOCAL_PLAN: EnginePlan = { engine: 'local', bucket: 'biomjson', callersGeminiKey: null };

/** Who is to read a file, and which quota is expected to pay. */
export function planEngine(
  request: { kind: Upload['kind']; engine: Engine | undefined; geminiKey: string | null },
  server: { engine: Engine; hasKey: boolean },
): EnginePlan {
  const engine = request.engine ?? server.engine;
  if (request.kind !== 'report' || engine === 'local') return LOCAL_PLAN;
  if (server.engine !== 'local') {
    if (request.geminiKey) return { engine, bucket: 'biomai_byok', callersGeminiKey: checkedKey(request.geminiKey) };
    if (server.hasKey) return { engine, bucket: 'biomai', callersGeminiKey: null };
  }
  if (engine === 'auto') return LOCAL_PLAN;
  throw new BiomError(
    'ENGINE_UNAVAILABLE',
    server.engine === 'local'
      ? 'This server reads every file locally and sends nothing to Gemini. Use engine=local.'
      : 'This server has no Gemini key. Send your own in X-Gemini-API-Key, or use engine=local.',
  );
}
