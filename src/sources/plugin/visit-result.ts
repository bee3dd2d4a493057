import type { Trace } from '../../cache/index.ts';
import { tags, tagsOfComments, tagsOfMarkup, tagsOfQuery } from '../../invalidation/index.ts';
import { forwardedHeaders, publicLinks } from '../../links/index.ts';
import type { Document, MainQuery, Redirect } from '../../query/index.ts';
import { WordPressError } from '../../rest/index.ts';
import type { Connection, WordPress } from '../../wordpress/index.ts';
import { formatOf, toDocument } from '../shared/forward-response.ts';
import { redirectTo } from '../shared/probe.ts';
import { adoptMarkup } from './page-parts.ts';
import { adoptComment, adoptOwner, adoptPost, adoptRelated } from './record-links.ts';
import type { PageAnswer } from './schemas.ts';
import { asPluginContent } from './template-page.ts';
import type { PluginQuery } from './types.ts';
import { redirectLoop, type VisitResult } from './visit.ts';

export type Resolved =
  | { kind: 'query'; query: MainQuery; status: number; headers: Record<string, string>; template?: string }
  | Redirect
  | Document
  /** A download that only WordPress's own web server can send. */
  | { kind: 'file' }
  /** A preview's token was not accepted. */
  | { kind: 'refused' };

export interface PageQuestion {
  /** A path below the home, with its query string. */
  address: string;
  preview?: string;
  thumbnail?: number;
}

/** Plugins keep the rules by which they redirect and refuse where no webhook sees them change. */
const LONGEST_FOR_A_MISS = 300_000;

/** Turns a visit into what the visitor gets, and gives `trace` the tags that purge it. */
export function readVisit(
  wordpress: WordPress,
  connection: Connection,
  address: string,
  result: VisitResult,
  trace: Trace,
): Resolved {
  const { client, site } = connection;
  const { outcome, status, headers } = result;
  const template = result.template ?? undefined;
  const keepBriefly = () => trace.add({ tags: [tags.outline], expires: Date.now() + LONGEST_FOR_A_MISS });
  if (result.post > 0) trace.tag([tags.post(result.post)]);

  if (outcome.kind === 'page') {
    if (status !== 200 || outcome.flags.includes('404')) keepBriefly();
    const query = readPage(wordpress, connection, address, outcome, template, trace);
    return {
      kind: 'query',
      query,
      status,
      template,
      headers: forwardedHeaders(headers, publicLinks(site), site.addresses.wordpress),
    };
  }
  if (outcome.kind === 'response') {
    if (client.revealsSecret(outcome.body)) {
      const message = `WordPress's answer to ${address} repeats WP_NODE_SECRET. Switch off the plugin that prints request headers.`;
      throw new WordPressError(message, { code: 'reveals_secret' });
    }
    const reply = { status, headers, body: outcome.body };
    // A response does not say which posts, terms and comments it was made from.
    trace.tag([tags.anything, tags.outline]);
    if (status !== 200 || !['xml', 'json-feed', 'embed'].includes(formatOf(reply))) keepBriefly();
    return { ...toDocument(reply, site, address), template };
  }
  keepBriefly();
  if (outcome.kind !== 'redirect') return { kind: outcome.kind === 'refused' ? 'refused' : 'file' };
  const redirect = redirectTo(connection, address, outcome.status, outcome.location);
  if (!redirect || redirect.location === site.addresses.frontend + address) throw redirectLoop(address);
  return redirect;
}

function readPage(
  wordpress: WordPress,
  connection: Connection,
  address: string,
  answer: PageAnswer,
  template: string | undefined,
  trace: Trace,
): PluginQuery {
  const { site, links } = connection;
  const query = toMainQuery(answer, connection, address, template);
  trace.tag([...tagsOfQuery(query, answer.types, site), ...(answer.content ? tagsOfMarkup(answer.content) : [])]);
  if (query.queried?.kind === 'term') trace.ownTags.push(tags.counts(query.queried.record.taxonomy));

  const [post] = query.posts;
  const related = { ...answer.related, posts: [...answer.related.posts, ...answer.ancestors] };
  wordpress.offerRelated(adoptRelated(related, links), site);
  if (post && answer.comments) trace.tag(tagsOfComments({ post: post.id }, answer.comments));
  for (const side of ['before', 'after'] as const) {
    const found = answer.neighbours?.[side];
    if (post && found !== undefined) {
      wordpress.posts.offerAdjacent(post, side, found ? adoptPost(found, links) : undefined, site);
    }
  }
  if (!answer.isPluginContent) return query;
  // A template does not say what it read.
  trace.tag([tags.anything]);
  return asPluginContent(query, site.addresses.frontend + address.replace(/\?.*/s, ''));
}

function toMainQuery(
  answer: PageAnswer,
  { site, links }: Connection,
  address: string,
  template: string | undefined,
): PluginQuery {
  const { flags, vars, found, pages, printed, queried } = answer;
  const content = answer.content ? adoptMarkup(answer.content, links) : undefined;
  const posts = answer.posts.map((post) => adoptPost(post, links));
  const absolute = publicLinks(site);
  const adopted = () => {
    if (queried?.kind === 'post') return { ...queried, record: adoptPost(queried.record, links) };
    if (queried?.kind === 'term') return { ...queried, record: adoptOwner(queried.record, links) };
    return queried?.kind === 'user'
      ? { ...queried, record: adoptOwner(queried.record, links) }
      : (queried ?? undefined);
  };
  return {
    flags,
    vars,
    found,
    pages,
    posts,
    queried: adopted(),
    printed: {
      ...printed,
      address,
      content,
      template,
      isPluginContent: answer.isPluginContent,
      comments: answer.comments?.map((comment) => adoptComment(comment, links)),
      head: absolute.inHead(printed.head),
      footer: absolute.inHead(printed.footer),
      archiveDescription: links.inHtml(printed.archiveDescription),
    },
  };
}
