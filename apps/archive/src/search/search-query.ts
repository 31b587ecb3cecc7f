import { invalid } from '../http/refusals.js';
import { allOf, anyOf, sql, type Sql } from '../store/sql.js';
import { textMatches, wordsOf } from './words.js';

export interface Search {
  /** Of `archive_documents d`. */
  where: Sql;
  score: Sql;
  /** To highlight. One that ends in `*` is a prefix. */
  words: string[];
}

const MAX_TERMS = 32;
const SIMILAR_WORDS = 20;
const TERM = /(-?)(?:([a-z_]+):)?(?:"([^"]*)"|(\S+))/g;

const labelled = (ids: Sql) => (text: string) =>
  sql`EXISTS (SELECT FROM archive_labels WHERE id IN (${ids}) AND ${textMatches(sql`name`, 'icontains', text)})`;

const FIELDS = new Map<string, (text: string) => Sql>([
  ['title', (text) => textMatches(sql`d.title`, 'icontains', text)],
  ['content', (text) => textMatches(sql`d.content`, 'icontains', text)],
  ['tag', labelled(sql`SELECT tag_id FROM archive_document_tags WHERE document_id = d.id`)],
  ['type', labelled(sql`d.document_type_id`)],
  ['correspondent', labelled(sql`d.correspondent_id`)],
  [
    'notes',
    (text) =>
      sql`EXISTS (SELECT FROM archive_notes WHERE document_id = d.id AND ${textMatches(sql`note`, 'icontains', text)})`,
  ],
]);
const UNSUPPORTED_FIELDS = ['created', 'added', 'modified', 'asn', 'owner', 'path', 'custom_fields'];

/** All words must occur. There are "phrases", prefix*, OR, NOT or -word, and `FIELDS` such as tag:word. */
export function parseSearch(query: string): Search {
  const terms = [...query.matchAll(TERM)];
  if (terms.length > MAX_TERMS) throw invalid('query', `A search may have ${MAX_TERMS} terms.`);
  if (/\(.*\b(OR|AND|NOT)\b.*\)/s.test(query.slice(0, 2000)))
    throw invalid('query', 'Grouping with brackets is not supported.');

  const groups: Sql[][] = [];
  const words: string[] = [];
  let operator = '';
  for (const [term, minus, field = '', phrase, single = ''] of terms) {
    if (['AND', 'OR', 'NOT'].includes(term)) {
      operator += term;
      continue;
    }
    if (UNSUPPORTED_FIELDS.includes(field))
      throw invalid('query', `${field}: is not supported in a search. Use its filter.`);
    const text = phrase ?? single;
    const own = wordsOf(FIELDS.has(field) ? text : `${field} ${text}`);
    if (own.length === 0) continue;
    if (single.endsWith('*')) own.push(`${own.pop()}*`);
    const condition = FIELDS.get(field)?.(text.replace(/\*$/, '')) ?? sql`d.search @@ ${tsqueryOf(own, '<->')}`;

    const isNegated = minus !== '' || operator.includes('NOT');
    if (!isNegated) words.push(...own);
    if (!operator.includes('OR') || groups.length === 0) groups.push([]);
    groups.at(-1)!.push(isNegated ? sql`NOT ${condition}` : condition);
    operator = '';
  }
  return { where: groups.length > 0 ? allOf(groups.map(anyOf)) : sql`false`, score: scoreBy(words), words };
}

/** Documents that share this text's most frequent longer words. */
export function similarTo(id: number, text: string): Search {
  const counts = new Map<string, number>();
  for (const word of wordsOf(text)) if (word.length > 3) counts.set(word, (counts.get(word) ?? 0) + 1);
  const words = [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, SIMILAR_WORDS)
    .map(([word]) => word);
  return { where: sql`(d.id <> ${id} AND d.search @@ ${tsqueryOf(words, '|')})`, score: scoreBy(words), words };
}

/** Folded words hold only letters and digits, so they need no escaping. */
export function tsqueryOf(words: string[], operator: '|' | '<->'): Sql {
  const lexemes = words.map((word) => (word.endsWith('*') ? `'${word.slice(0, -1)}':*` : `'${word}'`));
  return sql`${lexemes.join(` ${operator} `)}::tsquery`;
}

function scoreBy(words: string[]): Sql {
  return sql`ts_rank(d.search, ${tsqueryOf(words, '|')})`;
}
