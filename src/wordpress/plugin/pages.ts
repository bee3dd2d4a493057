import type { Trace } from '../../cache/index.ts';
import { tagsOfComments } from '../comments.ts';
import { forwardedHeaders } from '../documents/headers.ts';
import { publicLinks } from '../documents/public-links.ts';
import { type Document, formatOf, toDocument } from '../documents/response.ts';
import { WordPressError } from '../errors.ts';
import { period } from '../posts/post-query.ts';
import { tagsOfList, tagsOfPost } from '../posts/post-tags.ts';
import type { Connection } from '../reader.ts';
import type { MainQuery } from '../records.ts';
import { type Site, searchableTypes } from '../site/site.ts';
import { type Redirect, redirectTo } from '../site/verdict.ts';
import { tags } from '../tags.ts';
import { tagsOfTerm } from '../terms.ts';
import type { WordPress } from '../wordpress.ts';
import { adoptMarkup, tagsOfMarkup } from './markup.ts';
import { asPluginContent } from './plugin-content.ts';
import { adoptComment, adoptOwner, adoptPost, adoptRelated } from './records.ts';
import type { PageAnswer } from './schemas.ts';
import { redirectLoop, type VisitResult } from './visit.ts';

export type Resolved =
  | { kind: 'query'; query: MainQuery; status: number; headers: Record<string, string> }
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
): MainQuery {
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
): MainQuery {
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

/** WordPress ran the query, so its conditions are known only as far as the queried object shows them. */
function tagsOfQuery({ flags, vars, queried, posts, found }: MainQuery, named: string[], site: Site): string[] {
  const own =
    queried?.kind === 'post'
      ? tagsOfPost(queried.record, site)
      : queried?.kind === 'term'
        ? tagsOfTerm(queried.record)
        : [];
  // A page's classes say whether it has children.
  if (flags.includes('singular')) return [...own, tags.list('page', tags.post(posts[0]?.id ?? 0))];
  if (flags.includes('404') && posts.length === 0) return own;

  const term = queried?.kind === 'term' && queried.record.taxonomy !== 'post_format' ? queried.record : undefined;
  const spansTypes =
    named.includes('any') || (named.length === 0 && flags.some((flag) => flag === 'search' || flag === 'tax'));
  const isOneTerm = !Object.values(vars).some((value) => /[,+ ]/.test(value ?? ''));
  const year = flags.includes('date') ? Number(vars.year ?? vars.m?.slice(0, 4)) : 0;
  const query = {
    types: spansTypes
      ? searchableTypes(site)
      : [...new Set([...(named.length > 0 ? named : ['post']), ...posts.map(({ type }) => type)])],
    terms:
      term && isOneTerm
        ? [{ taxonomy: term.taxonomy, ids: [term.id], operator: 'IN' as const, children: true }]
        : undefined,
    authors: queried?.kind === 'user' && isOneTerm ? [queried.record.id] : undefined,
    ...(year > 999 && year < 9999 ? period(year) : {}),
    search: vars.s,
    order: /^(date)?$/.test(vars.orderby ?? '') ? undefined : [['title', 'asc'] as ['title', 'asc']],
    counted: true,
  };
  const author = queried?.kind === 'user' ? [tags.user(queried.record.id)] : [];
  // Sticky posts make a first page longer than it counts.
  return [
    ...own,
    ...author,
    ...tagsOfList(query, { posts, total: found + Number(flags.includes('home')) * posts.length }, site),
  ];
}
