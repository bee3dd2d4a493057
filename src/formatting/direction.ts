import type { Site } from '../records/index.ts';
import { languageOf } from './date.ts';

const RIGHT_TO_LEFT = /^(ar|ary|azb|ckb|dv|fa|haz|he|ps|skr|snd|ug|ur|yi)\b/;

export function isRightToLeft(site: Site): boolean {
  return site.locale?.rtl ?? RIGHT_TO_LEFT.test(languageOf(site));
}
