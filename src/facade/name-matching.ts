import { toPlainText } from '../html/index.ts';
import { percentDecode } from '../support/index.ts';

/** An id, slug or name, or a list of them. */
export type IdsOrNames = string | number | readonly (string | number)[];

/** Whether `wanted` is empty, or contains one of the `known` ids or names. */
export function matchesIdOrName(wanted: IdsOrNames | undefined, ...known: (string | number)[]): boolean {
  const names = [wanted ?? []].flat().filter(Boolean);
  const normalized = known.map((name) => normalize(String(name)));
  return names.length === 0 || names.some((name) => normalized.includes(normalize(String(name))));
}

/** Undoes WordPress's typography: titles arrive with it, but a theme writes them as they were typed. */
function normalize(text: string): string {
  return toPlainText(percentDecode(text))
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[–—]|-+/g, '-')
    .replaceAll('…', '...');
}
