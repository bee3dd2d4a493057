export { absoluteLinkRewriter, publicUrlOf } from './absolute-links.ts';
export { isBackendPath, withoutWordPressFolder } from './backend-paths.ts';
export { rewriteEmbed } from './embed.ts';
export { contentHeaders, forwardedHeaders, headerBytes, MAX_VARIABLE_HEADER_BYTES } from './headers.ts';
export { rewriteUrlAttributes } from './html.ts';
export { backendHome, isSameHost, LinkRewriter } from './link-rewriter.ts';
export { rewriteRobotsTxt } from './robots-txt.ts';
export { rewriteXml, withoutProtectedComments } from './xml.ts';
