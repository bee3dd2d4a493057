import { memoized } from '../support/index.ts';

export type Classes = string | readonly string[] | null;

export function toClasses(...lists: (Classes | false | undefined)[]): string[] {
  let names = '';
  for (const list of lists) if (list) names += ` ${Array.isArray(list) ? list.join(' ') : list}`;
  return [...distinctWords(names)];
}

const distinctWords = memoized((names) => [...new Set(names.match(/\S+/g))]);
