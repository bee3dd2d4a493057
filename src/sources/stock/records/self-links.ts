import { rewriteUrlAttributes } from '../../../links/index.ts';
import { mergeParams } from '../../../support/index.ts';

/** The client sends this with every request, and no editor links to it. */
const OUR_MARK = '_locale=site';
const ADDED_BY_BLOCKS = /^(?:query-(?:\d+-)?page|replytocom|cpage)$/;

/** Blocks that link to "this page", as a Query Loop's pagination does, take our REST request for it. */
export function fixSelfLinks(html: string, postLink: string): string {
  if (!html.includes(OUR_MARK)) return html;
  return rewriteUrlAttributes(html, (url) => {
    const [request, page] = [URL.parse(url, postLink), URL.parse(postLink)];
    if (!page || !request?.search.includes(OUR_MARK)) return url;
    const added = [...request.searchParams].filter(([name]) => ADDED_BY_BLOCKS.test(name));
    if (added.length > 0) page.search = String(mergeParams(page.searchParams, added));
    return page.href + request.hash;
  });
}
