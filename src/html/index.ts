export { DepthLimitedParser } from './depth-limited-parser.ts';
export { findElements, type HtmlElement, topLevelElements } from './elements.ts';
export { type HeadTag, readAlternateLinks, readHeadTags, withoutHeadTags } from './head-tags.ts';
export { withImageLoading } from './image-loading.ts';
export { PatchedHtml } from './patched-html.ts';
export { StringPatcher } from './string-patcher.ts';
export { rewriteTextNodes, splitAtComments, stripTags, toPlainText, toStoredTermName, trimWords } from './text.ts';
