export { type HeadTag, readHeadTags, withoutHeadTags } from './head-tags.ts';
export { MarkupParser } from './parser.ts';
export { Splicer } from './string-patcher.ts';
export { rewriteText, splitAtComments, stripTags, toPlainText, toStoredName, trimWords } from './text.ts';
