export { toParagraphs } from './autop.ts';
export { type ClassList, mergeClasses } from './class-names.ts';
export { dateFormatOf, formatSiteDate, formatTime, languageOf, timeFormatOf } from './date.ts';
export { isRightToLeft } from './direction.ts';
export {
  anchor,
  cleanUrl,
  escapeKeepingEntities,
  escapeUrl,
  type HtmlAttributes,
  toClassName,
  toHtmlAttributes,
  wrapIfNotEmpty,
} from './escape.ts';
export { texturize } from './texturize.ts';
export { fromLocalTime, fromTimestamp, offsetAt, toTimestamp } from './time-zone.ts';
