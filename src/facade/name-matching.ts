import { toPlainText } from '../html/index.ts';
import { percentDecode } from '../support/index.ts';

/** An id, slug or name, or a list of them. */
export type IdsOrNames = string | number | readonly (string | number)[];

/** Whether `wanted` is empty, or has one of the names by which something is known. */
export function matchesIdOrName(wanted: IdsOrNames | undefined, ...known: (string | number)[]): boolean {
  const names = [wanted ?? []].flat().filter(Boolean);
  const spellings = known.map((name) => plain(String(name)));
  return names.length === 0 || names.some((name) => spellings.includes(plain(String(name))));
}

/** Titles reach us with WordPress's typography, and a theme names them as they were typed. */
function plain(text: string): string {
  return toPlainText(percentDecode(text))
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[–—]|-+/g, '-')
    .replaceAll('…', '...');
}
