import { wordsOf } from '../search/words.js';
import { raw, sql, type Sql } from '../store/sql.js';
import type { Store } from '../store/store.js';
import type { LabelKind, StoredLabel } from './labels.js';

export const MATCHING = { none: 0, anyWord: 1, allWords: 2, literal: 3, regex: 4, fuzzy: 5, automatic: 6 } as const;

const FUZZY = { likeness: 0.9, textLength: 20_000 };
const REGEX_TIMEOUT = '2s';

/** The labels whose rules match a text. */
export async function matchingLabels(db: Store, text: string, among: Sql): Promise<Record<LabelKind, number[]>> {
  const matched: Record<LabelKind, number[]> = { tags: [], correspondents: [], document_types: [], storage_paths: [] };
  const rules = sql`SELECT * FROM archive_labels l WHERE trim(match) <> '' AND ${among} ORDER BY id`;
  for (const label of await db.rows<StoredLabel>(rules)) {
    const isRegex = label.matching_algorithm === MATCHING.regex;
    if (isRegex ? await regexMatches(db, label, text).catch(() => false) : matches(label, text))
      matched[label.kind].push(label.id);
  }
  return matched;
}

/** Run by Postgres, under a time limit: a user's expression could stall this process for ever. */
export async function regexMatches(
  db: Store,
  rule: Pick<StoredLabel, 'match' | 'is_insensitive'>,
  text: string,
): Promise<boolean> {
  // Most people write a word boundary as \b, which Postgres spells \y.
  const pattern = rule.match.replace(/\\(.)/gs, (escape, letter) =>
    letter === 'b' ? '\\y' : letter === 'B' ? '\\Y' : escape,
  );
  // In the database's own locale, ü may be no letter, and have no capital.
  const unicode = await db.first<{ name: string }>(sql`
    SELECT quote_ident(collname) AS name FROM pg_collation WHERE collname IN ('pg_c_utf8', 'und-x-icu') ORDER BY collname`);
  const subject = sql`${text}::text COLLATE ${raw(unicode?.name ?? '"default"')}`;
  const test = sql`SELECT ${subject} ${rule.is_insensitive ? sql`~*` : sql`~`} ${pattern} AS found`;
  return (await db.withTimeLimit(REGEX_TIMEOUT, (limited) => limited.one<{ found: boolean }>(test))).found;
}

export function matches({ match, matching_algorithm, is_insensitive }: StoredLabel, text: string): boolean {
  const occurs = (phrase: string): boolean => {
    const literal = phrase
      .trim()
      .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
      .replace(/\s+/g, '\\s+');
    return new RegExp(`(?<![\\p{L}\\p{N}])${literal}(?![\\p{L}\\p{N}])`, is_insensitive ? 'iu' : 'u').test(text);
  };
  const terms = [...match.matchAll(/"([^"]*[^"\s][^"]*)"|(\S+)/g)].map(([, phrase, word]) => phrase ?? word!);
  switch (matching_algorithm) {
    case MATCHING.anyWord:
      return terms.some(occurs);
    case MATCHING.allWords:
      return terms.every(occurs);
    case MATCHING.literal:
      return occurs(match);
    case MATCHING.fuzzy:
      return occursRoughly(wordsOf(match).join(' '), wordsOf(text.slice(0, FUZZY.textLength)).join(' '));
    default:
      return false;
  }
}

/** Whether some stretch of the text is within a few edits of the pattern (Sellers's algorithm). */
function occursRoughly(pattern: string, text: string): boolean {
  const allowed = Math.round(pattern.length * (1 - FUZZY.likeness));
  const edits = Array.from({ length: pattern.length + 1 }, (_, length) => length);
  for (let at = 0; pattern && at < text.length; at++) {
    for (let length = 1, diagonal = 0; length <= pattern.length; length++) {
      const replaced = diagonal + (pattern[length - 1] === text[at] ? 0 : 1);
      diagonal = edits[length]!;
      edits[length] = Math.min(replaced, diagonal + 1, edits[length - 1]! + 1);
    }
    if (edits[pattern.length]! <= allowed) return true;
  }
  return false;
}
