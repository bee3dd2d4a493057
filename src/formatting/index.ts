export { toParagraphs } from './autop.ts';
export { type Classes, toClasses } from './class-names.ts';
export { dateFormatOf, formatSiteDate, formatTime, languageOf, timeFormatOf } from './date.ts';
export { isRightToLeft } from './direction.ts';
export {
  type Attributes,
  anchor,
  attributes,
  between,
  cleanUrl,
  escapeKeepingEntities,
  escapeUrl,
  toClassName,
} from './escape.ts';
export { texturize } from './texturize.ts';
export { atLocalTime, atMoment, momentOf, offsetAt } from './time-zone.ts';
