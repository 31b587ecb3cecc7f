import type { Listing } from '#archive-api';
import { count, duration, interleaved, msFor, type Figure } from '../tools/figures.js';
import { DOCUMENTS_EACH, withArchive, type FilledArchive } from '../tools/filled-archive.js';

const [MANY, FEW] = [100_000, 10_000];
const ROUNDS = 60;

interface Question {
  work: string;
  path: (patient: number) => string;
  /** The count that it must answer with, if not that of all documents. */
  finds?: number;
  afterChange?: boolean;
}

const QUESTIONS: Question[] = [
  { work: 'first page of the list, with `all=false`', path: () => 'documents/?all=false' },
  { work: 'the same, just after a change', path: () => 'documents/?all=false', afterChange: true },
  { work: "first page with Paperless's `all`", path: () => 'documents/' },
  { work: 'first page with `all`, just after a change', path: () => 'documents/', afterChange: true },
  { work: "search for one patient's documents", path: (n) => `documents/?query=Surname${n}x`, finds: DOCUMENTS_EACH },
  { work: 'finding a patient by id', path: (n) => `archive/patients?q=P${n}`, finds: 1 },
  { work: 'finding a patient by part of the name', path: (n) => `archive/patients?q=name${n}x`, finds: 1 },
];

/** Each time for another patient, so that no search is answered from a cache. */
function timerOf(archive: FilledArchive, { path, finds, afterChange }: Question): () => Promise<number> {
  let round = 0;
  return async () => {
    const patient = ((++round * 7919) % archive.patients) + 1;
    if (afterChange) await archive.call(`documents/${patient}/`, 'PATCH', { title: `Changed ${round}` });
    return msFor(async () => {
      const found = (await archive.call<Listing<unknown>>(path(patient))).count;
      if (found !== (finds ?? archive.patients * DOCUMENTS_EACH)) throw new Error(`${path(patient)} found ${found}.`);
    });
  };
}

export function archive(): Promise<Figure[]> {
  return withArchive(MANY, (large) =>
    withArchive(FEW, async (small) => {
      const figures: Figure[] = [];
      for (const question of QUESTIONS) {
        const [many, few] = await interleaved(ROUNDS, timerOf(large, question), timerOf(small, question));
        figures.push({
          work: `Archive of ${count(MANY)} documents, against ${count(FEW)}: ${question.work}`,
          measured: `${duration(many)}, ${duration(few)}`,
          ratio: many / few,
          target: { atMost: 2 },
        });
      }
      return figures;
    }),
  );
}
