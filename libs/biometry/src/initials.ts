// Apostrophes, accents and invisible joiners or soft hyphens stay inside a word.
const WORD = /\p{L}[\p{L}\p{M}'’´\u00ad\u200c\u200d]*/gu;
const RUN_OF_INITIALS = /^\p{Lu}{1,5}$/u;

/**
 * "Ana Maria Silva" and "Silva, Ana Maria" both give "AMS". DICOM's "Silva^Ana" is family name first too.
 *
 * Run together, six initials, or two in a script without capitals, cannot be told from a name ("MULLER", "张伟"),
 * and would be cut again when the result is uploaded. Those keep a space between them, and so stay as they are.
 */
export function initialsOf(name: string): string | null {
  const [family = '', ...given] = partsOf(name.normalize('NFC'));
  const words = [...given, family].join(' ').match(WORD) ?? [];
  // Upper-casing can lengthen a letter (ß gives SS), so the first is taken again.
  const initials = words.map((word) => firstCharacter(firstCharacter(word).toUpperCase()));
  return initials.join(RUN_OF_INITIALS.test(initials.join('')) ? '' : ' ') || null;
}

/** For typed and saved input, where "AMS" is initials already and a round trip must not shorten it. */
export function initialsOfTypedName(name: string): string | null {
  const text = name.normalize('NFC').trim();
  return RUN_OF_INITIALS.test(text) ? text : initialsOf(text);
}

function partsOf(name: string): string[] {
  if (!name.includes('^')) return name.split(/[,，、،]/u);
  // DICOM: family^given^middle^title^suffix, then the same name in other scripts after "=".
  const [firstSpelling = ''] = name.split('=').filter((spelling) => /\p{L}/u.test(spelling));
  return firstSpelling.split('^').slice(0, 3);
}

function firstCharacter(text: string): string {
  return [...text][0] ?? '';
}
