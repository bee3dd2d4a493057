import { rewriteHtmlUrls } from '../../../links/index.ts';
import { mergeParams } from '../../../support/index.ts';

/** The REST client sends this parameter with every request, and no editor puts it in a link. */
const REST_REQUEST_MARKER = '_locale=site';
const ADDED_BY_BLOCKS = /^(?:query-(?:\d+-)?page|replytocom|cpage)$/;

/** Fixes blocks that link to the current page, such as a Query Loop's pagination. They use the REST request's URL. */
export function fixCurrentPageLinks(html: string, postLink: string): string {
  if (!html.includes(REST_REQUEST_MARKER)) return html;
  return rewriteHtmlUrls(html, (url) => {
    const [request, page] = [URL.parse(url, postLink), URL.parse(postLink)];
    if (!page || !request?.search.includes(REST_REQUEST_MARKER)) return url;
    const added = [...request.searchParams].filter(([name]) => ADDED_BY_BLOCKS.test(name));
    if (added.length > 0) page.search = String(mergeParams(page.searchParams, added));
    return page.href + request.hash;
  });
}
