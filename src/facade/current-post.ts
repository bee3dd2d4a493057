import type { PostRecord } from '../records/index.ts';
import { type Awaitable, promised, whenReady } from '../support/index.ts';
import { isPost, type Post } from './entities.ts';
import type { Page } from './page-context.ts';
import { RECORD } from './record.ts';

export const STATE = Symbol('state');

/** What a template tag has in place of PHP's globals. */
export interface State {
  readonly page: Page;
  /** The nearest `post` variable. */
  readonly inScope: Post | undefined;
  /** Where `the_post()` has got to in the main loop, or -1. */
  cursor: number;
}

/** The `this` of every template tag. */
export interface Stateful {
  readonly [STATE]: State;
}

/** A post, its id, or nothing for the current post. */
export type PostRef = Post | number | null | undefined;

/** Given an id, a tag may have to ask WordPress. Otherwise it answers at once. */
export type Answer<Ref, T> = Ref extends number ? Awaitable<T> : T;

export function pageOf(wp: Stateful): Page {
  return wp[STATE].page;
}

export function currentPost(wp: Stateful): Post | undefined {
  const { page, cursor, inScope } = wp[STATE];
  return cursor < 0 ? inScope : (page.posts[cursor] ?? inScope);
}

/** The record that `ref` stands for. */
export function findPost(wp: Stateful, ref?: PostRef): Awaitable<PostRecord | undefined> {
  const page = pageOf(wp);
  const current = currentPost(wp);
  if (ref === undefined) return current && page.read(current[RECORD]);
  const post = isPost(ref) ? ref : !Number(ref) || Number(ref) === current?.ID ? current : undefined;
  if (!isPost(ref) && typeof ref === 'object' && ref !== null) {
    throw new TypeError('A template tag was given an object that is not a post. Pass a post or its ID.');
  }
  const record = post?.[RECORD] ?? page.loaded(Number(ref));
  if (record) return page.read(record);
  return Number(ref) ? page.wordpress.posts.get(Number(ref)) : undefined;
}

/** Reads something of a post, without a promise if the post is at hand. */
export function fromPost<Ref extends PostRef, T, Otherwise = T>(
  wp: Stateful,
  ref: Ref | undefined,
  read: (post: PostRecord) => T,
  otherwise: Otherwise,
): Answer<Ref, T | Otherwise> {
  return whenReady(findPost(wp, ref), (post) => (post ? read(post) : otherwise)) as Answer<Ref, T | Otherwise>;
}

/** The same for a tag that may need WordPress whichever post it is given, and so always gives a promise. */
export function fromPostLater<T>(
  wp: Stateful,
  ref: PostRef,
  read: (post: PostRecord) => Awaitable<T>,
  otherwise: T,
): Promise<T> {
  return promised(() => whenReady(findPost(wp, ref), (post) => (post ? read(post) : otherwise)));
}
