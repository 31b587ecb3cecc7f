import decode from 'heic-decode';
import { fromRgba, type Pages } from '../canvas.js';

export async function openHeic(buffer: Uint8Array): Promise<Pages> {
  const { data, width, height } = await decode({ buffer });
  const picture = fromRgba(data, width, height);
  return { count: 1, picture: () => Promise.resolve(picture) };
}
