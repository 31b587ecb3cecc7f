import { join } from 'node:path';
import type { Explained } from '#reading';
import { writeNewFile } from './files.js';

/** Writes NAME.txt and NAME.page-1.png onwards. They show the patient's report, so only their owner may read them. */
export async function writeExplanation(folder: string, name: string, { text, pictures }: Explained): Promise<void> {
  // An earlier run's files stay, and this run's share a new number.
  const stem = (await writeNewFile(join(folder, `${name}.txt`), text)).slice(0, -'.txt'.length);
  for (const [index, picture] of pictures.entries()) await writeNewFile(`${stem}.page-${index + 1}.png`, picture);
}
