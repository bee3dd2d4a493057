export { DepthLimitedParser } from './depth-limited-parser.ts';
export { findElements, type HtmlElement, topLevelElements } from './elements.ts';
export { type HeadTag, readAlternateLinks, readHeadTags, withoutHeadTags } from './head-tags.ts';
export { type EncodedBody, HtmlWithPreencodedChunks } from './html-with-preencoded-chunks.ts';
export { withImageLoading } from './image-loading.ts';
export { RangeReplacer } from './range-replacer.ts';
export { rewriteTextNodes, splitAtComments, stripTags, toPlainText, toStoredTermName, trimWords } from './text.ts';
