import { memoizeByString } from '../support/index.ts';

export type ClassList = string | readonly string[] | null;

export function mergeClasses(...lists: (ClassList | false | undefined)[]): string[] {
  let names = '';
  for (const list of lists) if (list) names += ` ${Array.isArray(list) ? list.join(' ') : list}`;
  return [...distinctWords(names)];
}

const distinctWords = memoizeByString((names) => [...new Set(names.match(/\S+/g))]);
