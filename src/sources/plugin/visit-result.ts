import type { DependencyCollector } from '../../cache/index.ts';
import { cacheTags, tagsForComments, tagsForMainQuery, tagsForRenderedHtml } from '../../invalidation/index.ts';
import { absoluteLinkRewriter, forwardedHeaders } from '../../links/index.ts';
import type { ForwardedResponse, MainQuery, Redirect } from '../../query/index.ts';
import { WordPressError } from '../../rest/index.ts';
import type { SourceConnection, WordPress } from '../../wordpress/index.ts';
import { detectFormat, toForwardedResponse } from '../shared/forward-response.ts';
import { toFrontendRedirect } from '../shared/probe-url.ts';
import { noCacheReason } from './cache-policy.ts';
import { contextOfPage } from './context.ts';
import { rewriteRenderedLinks } from './page-part-loader.ts';
import { rewriteCommentLinks, rewritePostLinks, rewriteRelatedLinks, rewriteTermOrUserLinks } from './record-links.ts';
import type { VisitedPage } from './schemas.ts';
import { queryForPluginTemplate } from './template-page.ts';
import type { PhpPageOutput, PluginQuery } from './types.ts';
import { redirectLoopError, type VisitResult } from './visit.ts';

export type VisitResolution =
  | { kind: 'query'; query: MainQuery; status: number; headers: Record<string, string>; template?: string }
  | Redirect
  | ForwardedResponse
  /** A download that only WordPress's own web server can send. */
  | { kind: 'file' }
  /** A preview's token was not accepted. */
  | { kind: 'refused' };

export interface PageVisitParams {
  /** A path below the home, with its query string. */
  address: string;
  preview?: string;
  thumbnail?: number;
}

type VisitDetails = Pick<PhpPageOutput, 'url' | 'urlForParts' | 'template'>;

/** Redirect and access rules may depend on the time, or on files, so such results expire soon. */
const SHORT_TTL_MILLISECONDS = 300_000;

/** Turns a visit into what the visitor gets, and adds the result's cache tags to `collector`. */
export function toVisitResolution(
  wordpress: WordPress,
  connection: SourceConnection,
  url: string,
  result: VisitResult,
  collector: DependencyCollector,
): VisitResolution {
  const { client, site } = connection;
  const { outcome, status, headers } = result;
  const template = result.template ?? undefined;
  const expireSoon = () =>
    collector.add({ tags: [cacheTags.siteStructure], expires: Date.now() + SHORT_TTL_MILLISECONDS });
  if (result.post > 0) collector.tag([cacheTags.post(result.post)]);

  if (outcome.kind === 'page') {
    if (status !== 200 || outcome.flags.includes('404')) expireSoon();
    const mayHaveActed = noCacheReason(result) || headers['set-cookie'];
    const urlForParts = mayHaveActed ? withOnlyQueryVars(url, outcome.vars) : url;
    const query = processPage(wordpress, connection, { url, urlForParts, template }, outcome, collector);
    return {
      kind: 'query',
      query,
      status,
      template,
      headers: forwardedHeaders(headers, absoluteLinkRewriter(site), site.urls.wordpress),
    };
  }
  if (outcome.kind === 'response') {
    if (client.revealsSecret(outcome.body)) {
      const message = `WordPress's answer to ${url} repeats WP_NODE_SECRET. Switch off the plugin that prints request headers.`;
      throw new WordPressError(message, { code: 'reveals_secret' });
    }
    const response = { status, headers, body: outcome.body };
    const isFeedLike = ['xml', 'json-feed', 'embed'].includes(detectFormat(response));
    // A feed's comments are read in a way that the plugin does not observe.
    if (isFeedLike || !result.reads) collector.tag([cacheTags.anyChange, cacheTags.siteStructure]);
    if (status !== 200 || !(isFeedLike || result.reads)) expireSoon();
    return { ...toForwardedResponse(response, site, url), template };
  }
  expireSoon();
  if (outcome.kind !== 'redirect') return { kind: outcome.kind === 'refused' ? 'refused' : 'file' };
  const redirect = toFrontendRedirect(connection, url, outcome.status, outcome.location);
  // A page may redirect to itself once it has taken a form or set a cookie.
  const mayHaveChanged = result.isSubmission || headers['set-cookie'];
  if (!redirect || (redirect.location === site.urls.frontend + url && !mayHaveChanged)) throw redirectLoopError(url);
  return { ...redirect, headers: forwardedHeaders(headers, absoluteLinkRewriter(site), site.urls.wordpress) };
}

/** A parameter such as `add-to-cart` would act again in each further visit. */
function withOnlyQueryVars(url: string, vars: Record<string, string>): string {
  const [path = ''] = url.split('?', 1);
  const kept = [...new URLSearchParams(url.slice(path.length))].filter(([name]) => Object.hasOwn(vars, name));
  return kept.length > 0 ? `${path}?${new URLSearchParams(kept)}` : path;
}

function processPage(
  wordpress: WordPress,
  connection: SourceConnection,
  visited: VisitDetails,
  page: VisitedPage,
  collector: DependencyCollector,
): PluginQuery {
  const { site, links } = connection;
  const query = toMainQuery(page, connection, visited);
  const inContext = wordpress.inContext(query.context);
  collector.tag([
    ...tagsForMainQuery(query, page.types, site),
    ...(page.content ? tagsForRenderedHtml(page.content) : []),
  ]);
  if (query.queried?.kind === 'term') collector.ownTags.push(cacheTags.termCounts(query.queried.record.taxonomy));

  const [post] = query.posts;
  const related = { ...page.related, posts: [...page.related.posts, ...page.ancestors] };
  inContext.primeRelated(rewriteRelatedLinks(related, links), site);
  if (post && page.comments) collector.tag(tagsForComments({ post: post.id }, page.comments));
  for (const side of ['before', 'after'] as const) {
    const found = page.neighbours?.[side];
    if (post && found !== undefined) {
      inContext.posts.primeAdjacent(post, side, found ? rewritePostLinks(found, links) : undefined, site);
    }
  }
  if (!page.isPluginContent) return query;
  return queryForPluginTemplate(query, site.urls.frontend + visited.url.replace(/\?.*/s, ''));
}

function toMainQuery(page: VisitedPage, connection: SourceConnection, visited: VisitDetails): PluginQuery {
  const { site, links } = connection;
  const { flags, vars, found, pages, php, queried } = page;
  const content = page.content ? rewriteRenderedLinks(page.content, links) : undefined;
  const posts = page.posts.map((post) => rewritePostLinks(post, links));
  const absolute = absoluteLinkRewriter(site);
  const rewriteQueried = () => {
    if (queried?.kind === 'post') return { ...queried, record: rewritePostLinks(queried.record, links) };
    if (queried?.kind === 'term') return { ...queried, record: rewriteTermOrUserLinks(queried.record, links) };
    return queried?.kind === 'user'
      ? { ...queried, record: rewriteTermOrUserLinks(queried.record, links) }
      : (queried ?? undefined);
  };
  return {
    flags,
    vars,
    found,
    pages,
    posts,
    queried: rewriteQueried(),
    context: contextOfPage(page, connection, visited.url),
    php: {
      ...php,
      ...visited,
      content,
      isPluginContent: page.isPluginContent,
      comments: page.comments?.map((comment) => rewriteCommentLinks(comment, links)),
      hooks: Object.fromEntries(Object.entries(php.hooks ?? {}).map(([hook, html]) => [hook, links.rewriteHtml(html)])),
      head: absolute.rewriteHtml(php.head),
      footer: absolute.rewriteHtml(php.footer),
      archiveDescription: links.rewriteHtml(php.archiveDescription),
    },
  };
}
