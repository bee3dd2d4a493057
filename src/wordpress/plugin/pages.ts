import { publicLinks } from '../documents/public-links.ts';
import { WordPressError } from '../errors.ts';
import { period } from '../posts/post-query.ts';
import { tagsOfList, tagsOfPost } from '../posts/post-tags.ts';
import type { Connection } from '../reader.ts';
import type { CommentRecord, MainQuery, PostRecord, Printed } from '../records.ts';
import { type Site, searchableTypes } from '../site/site.ts';
import { toRedirect, type Verdict } from '../site/verdict.ts';
import type { Related } from '../source.ts';
import { tags } from '../tags.ts';
import { tagsOfTerm } from '../terms.ts';
import type { WordPress } from '../wordpress.ts';
import { ask } from './ask.ts';
import { adoptMarkup, type Rendered, tagsOfMarkup } from './markup.ts';
import { adoptComment, adoptOwner, adoptPost, adoptRelated } from './records.ts';

interface PageAnswer extends Omit<MainQuery, 'printed'> {
  kind: 'page';
  /** The post types that were asked for. */
  types: string[];
  printed: Omit<Printed, 'address' | 'content'>;
  content: Rendered | null;
  related: Related;
  ancestors?: PostRecord[];
  neighbours?: Record<'before' | 'after', PostRecord | null> | null;
  comments?: CommentRecord[] | null;
}

type Answer = PageAnswer | { kind: 'redirect'; status: number; location: string } | { kind: 'other' | 'refused' };

export type Resolved =
  { kind: 'query'; query: MainQuery } | Extract<Verdict, { kind: 'redirect' }> | { kind: 'refused' };

export interface PageQuestion {
  /** A path below the home, with its query string. */
  address: string;
  /** The blocks that the theme has views for. */
  blocks: string[];
  preview?: string;
  thumbnail?: number;
}

/** Redirect plugins keep their rules where no webhook sees them change. */
const LONGEST_FOR_A_MISS = 300_000;

/** WordPress's own main query for an address, or nothing if it is no page that a theme would render. */
export async function resolveWithPlugin(
  wordpress: WordPress,
  connection: Connection,
  question: PageQuestion,
): Promise<Resolved | undefined> {
  const { client, site, links } = connection;
  const answer = await ask<Answer | null>(client, 'query', { ...question, quiet: !site.hasFrontEnd }).catch((error) =>
    // Another plugin has answered in its own way, with a sitemap, say.
    error instanceof WordPressError && error.code === 'not_json' && (error.status ?? 0) < 429
      ? null
      : Promise.reject(error),
  );
  const { trace } = wordpress.cache;
  if (answer?.kind !== 'page' || answer.flags.includes('404')) {
    trace?.add({ tags: [tags.outline], expires: Date.now() + LONGEST_FOR_A_MISS });
  }
  if (answer?.kind === 'refused') return { kind: 'refused' };
  if (answer?.kind === 'redirect') return toRedirect(connection, question.address, answer.status, answer.location);
  if (answer?.kind !== 'page') return undefined;

  const query = toMainQuery(answer, connection, question.address);
  trace?.tag([...tagsOfQuery(query, answer.types, site), ...(answer.content ? tagsOfMarkup(answer.content) : [])]);
  if (query.queried?.kind === 'term') trace?.ownTags.push(tags.counts(query.queried.record.taxonomy));

  const { posts, comments } = wordpress;
  const [post] = query.posts;
  wordpress.offerRelated(
    adoptRelated({ ...answer.related, posts: [...answer.related.posts, ...(answer.ancestors ?? [])] }, links),
    site,
  );
  if (post && answer.comments)
    comments.offer(
      post.id,
      answer.comments.map((comment) => adoptComment(comment, links)),
    );
  for (const side of ['before', 'after'] as const) {
    const found = answer.neighbours?.[side];
    if (post && found !== undefined) posts.offerAdjacent(post, side, found ? adoptPost(found, links) : undefined, site);
  }
  return { kind: 'query', query };
}

function toMainQuery(answer: PageAnswer, { site, links }: Connection, address: string): MainQuery {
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
    ...{ flags, vars, found, pages, posts },
    queried: adopted(),
    printed: {
      ...printed,
      ...{ address, content },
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
