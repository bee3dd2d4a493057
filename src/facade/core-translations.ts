import type { CoreString } from '../records/index.ts';
import { pageContextOf, type TemplateTagThis } from './current-post.ts';

/** Translates a WordPress core string. The theme's translation wins over WordPress's. */
export function translateCore(wp: TemplateTagThis, phrase: CoreString): string {
  const { translator, site } = pageContextOf(wp);
  const [text = '', context] = phrase.includes('|') ? phrase.split('|') : [phrase];
  return translator.find(text, context) ?? site.locale?.strings[phrase] ?? text;
}

export function formatCount(wp: TemplateTagThis, count: number): string {
  if (Number.isInteger(count) && count < 1000) return String(count);
  return count.toLocaleString('en-US').replaceAll(',', pageContextOf(wp).site.locale?.thousands ?? ',');
}
