import type { CoreString } from '../wordpress/index.ts';
import { pageOf, type Stateful } from './state.ts';

/** One of WordPress's own phrases, in the site's language where that is known. */
export function say(wp: Stateful, phrase: CoreString): string {
  return pageOf(wp).site.locale?.strings[phrase] ?? phrase.replace(/\|.*/, '');
}

export function formatCount(wp: Stateful, count: number): string {
  return count.toLocaleString('en-US').replaceAll(',', pageOf(wp).site.locale?.thousands ?? ',');
}
