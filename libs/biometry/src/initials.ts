const WORD = /\p{L}[\p{L}\p{M}'’]*/gu;
const MAX_INITIALS = 5;

/** "Ana Maria Silva" and "Silva, Ana Maria" both give "AMS". DICOM's "Silva^Ana" is family name first too. */
export function initialsOf(name: string): string | null {
  const [family = '', ...given] = name.normalize('NFC').split(/[,，、^]/u);
  const words = [...given, family].join(' ').match(WORD) ?? [];
  // Upper-casing can lengthen a letter (ß gives SS), so the first is taken again.
  return words.map((word) => firstCharacter(firstCharacter(word).toUpperCase())).join('') || null;
}

/** For typed and saved input, where "AMS" is initials already and a round trip must not shorten it. */
export function initialsOfTypedName(name: string): string | null {
  const text = name.normalize('NFC').trim();
  const isInitials = /^\p{Lu}+$/u.test(text) && [...text].length <= MAX_INITIALS;
  return isInitials ? text : initialsOf(text);
}

function firstCharacter(text: string): string {
  return [...text][0] ?? '';
}
