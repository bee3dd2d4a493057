import type { CoreString } from '../records/index.ts';
import { type FacadeThis, pageContextOf } from './current-post.ts';

/** Translates a WordPress core string. The theme's translation wins over WordPress's. */
export function translateCore(wp: FacadeThis, phrase: CoreString): string {
  const { translator, site } = pageContextOf(wp);
  const [text = '', context] = phrase.includes('|') ? phrase.split('|') : [phrase];
  return translator.find(text, context) ?? site.locale?.strings[phrase] ?? text;
}

export function formatCount(wp: FacadeThis, count: number): string {
  if (Number.isInteger(count) && count < 1000) return String(count);
  return count.toLocaleString('en-US').replaceAll(',', pageContextOf(wp).site.locale?.thousands ?? ',');
}
