export { publicAddress, publicLinks } from './absolute-links.ts';
export { isBackendPath, withoutOwnFolder } from './backend-paths.ts';
export { rewriteEmbed } from './embed.ts';
export { contentHeaders, forwardedHeaders } from './headers.ts';
export { rewriteUrls } from './html.ts';
export { backendHome, isSameHost, Links } from './link-rewriter.ts';
export { rewriteRobots } from './robots-txt.ts';
export { rewriteXml, withoutProtectedComments } from './xml.ts';
