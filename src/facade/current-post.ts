import type { PostRecord } from '../records/index.ts';
import { type Awaitable, toPromise, whenReady } from '../support/index.ts';
import { isPost, type Post } from './entities.ts';
import { ENTITY_RECORD } from './entity-record.ts';
import type { PageContext } from './page-context.ts';

export const FACADE_STATE = Symbol('state');

/** What a template tag has in place of PHP's globals. */
export interface FacadeState {
  readonly page: PageContext;
  /** The nearest `post` variable. */
  readonly inScope: Post | undefined;
  /** The post that `setup_postdata()` was given. */
  postData: Post | undefined;
  /** The index that `the_post()` has reached in the main loop, or -1. */
  cursor: number;
}

/** The `this` of every template tag. */
export interface TemplateTagThis {
  readonly [FACADE_STATE]: FacadeState;
}

/** A post, its id, or nothing for the current post. */
export type PostRef = Post | number | false | null | undefined;

/** Given an id, a template tag may need a request to WordPress. Otherwise its result is synchronous. */
export type AwaitableIfId<Ref, T> = Ref extends number ? Awaitable<T> : T;

export function pageContextOf(wp: TemplateTagThis): PageContext {
  return wp[FACADE_STATE].page;
}

export function currentPost(wp: TemplateTagThis): Post | undefined {
  const { page, cursor, inScope, postData } = wp[FACADE_STATE];
  return postData ?? (cursor < 0 ? inScope : (page.posts[cursor] ?? inScope));
}

/** The record of the post that `ref` refers to. */
export function findPost(wp: TemplateTagThis, ref?: PostRef): Awaitable<PostRecord | undefined> {
  const page = pageContextOf(wp);
  const current = currentPost(wp);
  if (ref === undefined) return current && page.trackPost(current[ENTITY_RECORD]);
  const post = isPost(ref) ? ref : !Number(ref) || Number(ref) === current?.ID ? current : undefined;
  if (!isPost(ref) && typeof ref === 'object' && ref !== null) {
    throw new TypeError('A template tag was given an object that is not a post. Pass a post or its ID.');
  }
  const record = post?.[ENTITY_RECORD] ?? page.postInLoop(Number(ref));
  if (record) return page.trackPost(record);
  return Number(ref) ? page.wordpress.posts.get(Number(ref)) : undefined;
}

/** Reads a value from a post. Synchronous if the post is already loaded. */
export function withPost<Ref extends PostRef, T, Fallback = T>(
  wp: TemplateTagThis,
  ref: Ref | undefined,
  read: (post: PostRecord) => T,
  fallback: Fallback,
): AwaitableIfId<Ref, T | Fallback> {
  return whenReady(findPost(wp, ref), (post) => (post ? read(post) : fallback)) as AwaitableIfId<Ref, T | Fallback>;
}

/** Like `withPost()`, but always returns a promise: for a template tag that may need a request for any post. */
export function withPostAsync<T>(
  wp: TemplateTagThis,
  ref: PostRef,
  read: (post: PostRecord) => Awaitable<T>,
  fallback: T,
): Promise<T> {
  return toPromise(() => whenReady(findPost(wp, ref), (post) => (post ? read(post) : fallback)));
}
