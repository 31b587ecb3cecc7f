import { LANGUAGES, type Vocabulary } from './languages.js';
import type { Term } from './terms.js';

interface Node {
  next: Map<string, Node>;
  phrase?: { term: Term; letters: number; capitals: boolean };
}

export interface TermMatch {
  term: Term;
  end: number;
  mistakes: number;
}

const SEPARATORS = new Set(" .-()[]_'’,");
/** Shorter phrases are too like one another to forgive a wrong letter. */
const MIN_LETTERS_TO_FORGIVE = 6;
const SAME_SHAPE_IN_LOWER_CASE = /^[A-Z\dcosvwxzkpu. ]+$/;
const LOOK_ALIKES: Record<string, string> = {
  l: '1i',
  i: '1',
  '|': '1',
  z: '2',
  y: 'v',
  品: '晶',
  评: '平',
  钟: '轴',
  钠: '轴',
};
const REPLACEMENTS: Record<string, string> = {
  ...{ µ: 'u', μ: 'u', '∆': 'δ', '△': 'δ', '▲': 'δ', º: '°', '˚': '°', '。': '°', '\u00a0': ' ' },
  ...{ '−': '-', '‒': '-', '～': '~', '–': '-', '—': '-', '‐': '-', '‑': '-', '×': '×', '【': '[', '】': ']' },
  // A raised digit marks a footnote, and is no part of a number.
  ...Object.fromEntries([...'¹²³⁴⁵'].map((digit) => [digit, '†'])),
};

const folded = new Map<string, string>();
const root = buildTrie(Object.values(LANGUAGES));
const deviceTries = new Map<Vocabulary, Node>();

/** Lower case, without accents or full-width forms, and as long as `text`, so that positions carry over. */
export function fold(text: string): string {
  return text.replace(/[^\t -~]/g, foldCharacter).toLowerCase();
}

function foldCharacter(character: string): string {
  let plain = folded.get(character);
  if (plain === undefined) {
    plain = REPLACEMENTS[character] ?? character.normalize('NFKD').toLowerCase().charAt(0);
    folded.set(character, plain);
  }
  return plain;
}

/** The longest known phrase that starts at `start` and ends where a word does. `plain` is `fold(text)`. */
export function termAt(
  text: string,
  plain: string,
  start: number,
  forgiving: boolean,
  own?: Vocabulary,
): TermMatch | null {
  const general = longestIn(root, text, plain, start, forgiving);
  if (!own) return general;
  const trie = deviceTries.get(own) ?? buildTrie([own]);
  deviceTries.set(own, trie);
  const special = longestIn(trie, text, plain, start, forgiving);
  return special && (!general || worthOf(special) >= worthOf(general)) ? special : general;
}

/** A forgiven phrase must be clearly longer to beat an exact one. */
const worthOf = ({ end, mistakes }: Omit<TermMatch, 'term'>): number => end - 3 * mistakes;

function longestIn(trie: Node, text: string, plain: string, start: number, forgiving: boolean): TermMatch | null {
  const opener = plain.charAt(start);
  // A Latin look-alike at the start would make a label of too many words.
  const first = trie.next.get(opener) ?? (forgiving && opener > '~' ? trie.next.get(LOOK_ALIKES[opener] ?? '') : null);
  if (!first) return null;
  let best: TermMatch | null = null;

  const accept = ({ phrase }: Node, end: number, mistakes: number): void => {
    if (!phrase || (mistakes > 0 && phrase.letters < MIN_LETTERS_TO_FORGIVE)) return;
    if (!endsWord(text, plain, end)) return;
    if (phrase.capitals && phrase.term !== 'id' && !isInCapitals(text.slice(start, end), forgiving)) return;
    if (!best || worthOf({ end, mistakes }) > worthOf(best)) best = { term: phrase.term, end, mistakes };
  };

  const walk = (node: Node, at: number, mistakes: number, depth: number): void => {
    accept(node, at, mistakes);
    let next = at;
    while (next < at + 3 && SEPARATORS.has(plain.charAt(next))) next++;
    const character = plain.charAt(next);
    // "K 1.25" is not K1.
    if (next > at && /\d/.test(character) && plain.charAt(next + 1) !== ':') return;
    const exact = node.next.get(character);
    if (exact) walk(exact, next + 1, mistakes, depth + 1);
    if (!forgiving) return;
    for (const letter of LOOK_ALIKES[character] ?? '') {
      const alike = next === at || letter !== '1' ? node.next.get(letter) : undefined;
      // The end of "IOL" is not the Spanish "OI".
      if (alike && alike.phrase?.term !== 'left') walk(alike, next + 1, mistakes, depth + 1);
    }
    const runTogether = character === 'm' ? node.next.get('r')?.next.get('n') : undefined;
    if (runTogether) walk(runTogether, next + 1, mistakes, depth + 2);
    if (mistakes > 0 || next > at || !/[a-z]/.test(character)) return;
    for (const [letter, child] of node.next) {
      if (letter < 'a' || letter > 'z' || child === exact) continue;
      walk(child, next + 1, 1, depth + 1);
      if (depth > 0 && child.next.has(character)) walk(child, next, 1, depth + 1);
    }
  };

  walk(first, start + 1, 0, 1);
  return best;
}

function endsWord(text: string, plain: string, end: number): boolean {
  const [last, rest] = [plain.charAt(end - 1), plain.slice(end, end + 6)];
  if (/\d/.test(last) && /^[\d.,]/.test(rest)) return /^([.,]?\d\d?[.,]\d|[.,](?!\d))/.test(rest);
  // "LT3" is the name of a lens.
  if (/[a-z]/.test(last) && /^\d\d?(?![\d.,°])/.test(rest) && /\p{Lu}/u.test(text.charAt(end - 1))) return false;
  if (!/[a-z]/.test(last) || !/^[a-z]/.test(rest)) return true;
  // OCR drops spaces: "OSLeft", "IDP-4471", "GenderMale", "ALmm".
  if (/^(O[DS](Right|Left)|ID[A-Z]{1,2}-?\d{4})/.test(text.slice(Math.max(0, end - 2)))) return true;
  return /^\p{Ll}{3}\p{Lu}/u.test(text.slice(Math.max(0, end - 3))) || /^\p{Lu}(mm|um)\b/u.test(text.slice(end - 1));
}

function isInCapitals(text: string, forgiving: boolean): boolean {
  // Only large headings are set so wide that a space comes between their letters.
  if (text.includes(' ') && !text.startsWith('O')) return false;
  return forgiving ? /[A-Z]/.test(text) && SAME_SHAPE_IN_LOWER_CASE.test(text) : text === text.toUpperCase();
}

function buildTrie(vocabularies: Vocabulary[]): Node {
  const trie: Node = { next: new Map() };
  for (const vocabulary of vocabularies) {
    for (const [term, phrases] of Object.entries(vocabulary) as [Term, string][]) {
      for (const phrase of phrases.split('|').flatMap(expandChoices)) {
        const letters = [...fold(phrase)].filter((character) => !SEPARATORS.has(character));
        let node = trie;
        for (const letter of letters) {
          const child = node.next.get(letter) ?? { next: new Map() };
          node.next.set(letter, child);
          node = child;
        }
        node.phrase ??= { term, letters: letters.length, capitals: /^[A-Z]{1,2}$/.test(phrase) };
      }
    }
  }
  return trie;
}

function expandChoices(phrase: string): string[] {
  const [group, choices] = /\{([^}]*)\}/.exec(phrase) ?? [];
  if (group === undefined || choices === undefined) return [phrase.trim()];
  return choices.split(',').flatMap((choice) => expandChoices(phrase.replace(group, choice)));
}
