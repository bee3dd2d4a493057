import { isMarkup } from './markup.ts';

/** A class list from strings, lists, and dictionaries of conditions: `classes("a", { b: isWide }, ["c"])`. */
export function classes(...parts: unknown[]): string {
  const names = parts.flatMap(namesIn).flatMap((text) => text.split(/\s+/));
  return [...new Set(names)].filter(Boolean).join(' ');
}

function namesIn(part: unknown): string[] {
  if (!part || part === true) return [];
  if (Array.isArray(part)) return part.flatMap(namesIn);
  if (typeof part !== 'object' || isMarkup(part)) return [String(part)];
  return Object.entries(part).flatMap(([name, isWanted]) => (isWanted ? [name] : []));
}
