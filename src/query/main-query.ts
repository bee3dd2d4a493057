import type { Document, Flag, MainQuery, Queried, QueryVars, Redirect } from '../wordpress/index.ts';

export type { Flag, MainQuery, Queried, QueryVars } from '../wordpress/index.ts';

/** A query that found something. */
export interface Match {
  query: MainQuery;
  /** Its one proper path, if that is known. At any other, WordPress may well redirect. */
  canonical: string | undefined;
}

export type Resolution =
  | {
      kind: 'query';
      query: MainQuery;
      /** Set for the one address that the site's own links use. Others can be made up without end. */
      proper?: boolean;
      /** WordPress's own, where they are known. */
      status?: number;
      headers?: Record<string, string>;
      /** Finds what the visitor gets in place of this page, if anything. It is asked while the page renders. */
      instead?: () => Promise<Redirect | undefined>;
    }
  | (Document & { proper: boolean })
  | Redirect;

export function notFound(vars: QueryVars = {}): MainQuery {
  return { flags: ['404'], vars, queried: undefined, posts: [], found: 0, pages: 0 };
}

/** The query of a page that is not WordPress's: about one post or term, or about nothing. */
export function queryAbout(queried?: Queried): MainQuery {
  const post = queried?.kind === 'post' ? queried.record : undefined;
  const taxonomy = queried?.kind === 'term' ? queried.record.taxonomy : undefined;
  const flags = flagsOf({
    ...{ singular: post, page: post?.type === 'page', single: post && post.type !== 'page', archive: taxonomy },
    ...{
      category: taxonomy === 'category',
      tag: taxonomy === 'post_tag',
      tax: taxonomy && !['category', 'post_tag'].includes(taxonomy),
    },
  });
  return { flags, vars: {}, queried, posts: post ? [post] : [], found: post ? 1 : 0, pages: 0 };
}

export function flagsOf(conditions: Partial<Record<Flag, unknown>>): Flag[] {
  return (Object.keys(conditions) as Flag[]).filter((flag) => conditions[flag]);
}

const LARGEST_NUMBER = 2 ** 31 - 1;

/** A variable as WordPress reads a number: its leading digits, without a sign. */
export function numberOf(value: string | undefined): number {
  return Math.min(Math.abs(Number.parseInt(value ?? '', 10)) || 0, LARGEST_NUMBER);
}

/** Which page of a list, or part of a post, is asked for; 0 where none is. */
export function pageNumberOf({ page, paged }: QueryVars): number {
  return Math.max(numberOf(page), numberOf(paged));
}
