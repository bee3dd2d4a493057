import { types } from 'node:util';
import { ENTITY_RECORD, isPost, type PageContext, Post } from '../facade/index.ts';
import { type Awaitable, memoizeByObject } from '../support/index.ts';
import { isMarkup, type PureInclude, type PureView } from '../view/index.ts';
import type { ViewRegistry } from './view-factory.ts';

/** The globals that lead to the visitor's data or to the theme's code. */
const IMPURE_GLOBALS = ['request', 'services', 'get_search_form'];
/** These keep two different sets of variables from giving the same list of inputs. */
const [MARKUP, CURRENT_POST, END_OF_POST] = [Symbol('markup'), Symbol('current post'), Symbol('end of post')];

const POST_MEMBERS = Reflect.ownKeys(Post.prototype).length;

const readsImpureGlobal = memoizeByObject(({ names }: PureView) => IMPURE_GLOBALS.some((name) => names.has(name)));

/** False if the page is built for the cache, or if a theme has given all posts a method, which may read anything. */
export function mayReuseViews(page: PageContext): boolean {
  return page.isRenderedEachTime && Reflect.ownKeys(Post.prototype).length === POST_MEMBERS;
}

/**
 * Renders a pure view, or gives its HTML from an earlier render of this page with the same variables and data.
 * @returns Undefined if the view must run each time: it has a composer, or it reads an object or a function.
 */
export function reuseView(
  { composers, creators }: ViewRegistry,
  page: PageContext,
  { view, variables, scope, render }: PureInclude,
): Awaitable<string> | undefined {
  const isComposed = view.views.some((name) => composers.of(name).length + creators.of(name).length > 0);
  if (isComposed || readsImpureGlobal(view)) return undefined;

  // Template tags read `post` whether or not the view names it.
  const post = scope.peek('post');
  const inputs: unknown[] = [view];
  if (!addValue(inputs, post)) return undefined;
  for (const [name, value] of variables) {
    inputs.push(name);
    if (!addValue(inputs, value === post ? CURRENT_POST : value)) return undefined;
  }
  return page.memoizeMarkup(`view:${view.views[0]}:${isPost(post) && post.ID}`, inputs, render);
}

/** Adds what identifies a value. Returns false for a value that could change without changing that. */
function addValue(inputs: unknown[], value: unknown): boolean {
  return value instanceof Post ? addPost(inputs, value) : addScalar(inputs, value);
}

function addScalar(inputs: unknown[], value: unknown): boolean {
  if (isMarkup(value)) inputs.push(MARKUP, value.val);
  else if (typeof value === 'function' || (typeof value === 'object' && value !== null)) return false;
  else inputs.push(value);
  return true;
}

/** A theme may change a post's fields, or add its own. What it adds in any other way cannot be compared. */
function addPost(inputs: unknown[], post: Post): boolean {
  if (Object.getPrototypeOf(post) !== Post.prototype || types.isProxy(post)) return false;
  inputs.push(post[ENTITY_RECORD]);
  let count = 0;
  for (const name in post) {
    count += 1;
    inputs.push(name);
    if (!addScalar(inputs, post[name as keyof Post])) return false;
  }
  inputs.push(END_OF_POST);
  // A field that is not enumerable would go unseen.
  return count === Object.getOwnPropertyNames(post).length;
}
