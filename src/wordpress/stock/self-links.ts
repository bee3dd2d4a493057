import { rewriteUrls } from '../html.ts';

/** The client sends this with every request, and no editor links to it. */
const OUR_MARK = '_locale=site';
const ADDED_BY_BLOCKS = /^(?:query-(?:\d+-)?page|replytocom|cpage)$/;

/** Blocks that link to "this page", as a Query Loop's pagination does, take our REST request for it. */
export function withSelfLinks(html: string, postLink: string): string {
  if (!html.includes(OUR_MARK)) return html;
  return rewriteUrls(html, (url) => {
    const [request, page] = [URL.parse(url, postLink), URL.parse(postLink)];
    if (!page || !request?.search.includes(OUR_MARK)) return url;
    for (const [name, value] of request.searchParams)
      if (ADDED_BY_BLOCKS.test(name)) page.searchParams.set(name, value);
    return page.href + request.hash;
  });
}
