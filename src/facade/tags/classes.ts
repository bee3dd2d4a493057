import { type ClassList, escapeKeepingEntities, mergeClasses } from '../../formatting/index.ts';
import { type Awaitable, toPromise, whenReady } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { findPost, type PostRef, pageContextOf } from '../current-post.ts';
import type { Facade } from '../facade.ts';

function postClasses(wp: Facade, own: ClassList, ref: PostRef): Awaitable<string[]> {
  const page = pageContextOf(wp);
  return whenReady(findPost(wp, ref), (post) =>
    post ? page.templateTags.postClasses(post, page, own) : mergeClasses(own),
  );
}

/** The classes that describe a post, and any of your own. */
export function get_post_class(this: Facade, own: ClassList = '', post?: PostRef): Promise<string[]> {
  return toPromise(() => postClasses(this, own, post));
}

function toAttribute(classes: string[]): Html {
  return markup(`class="${escapeKeepingEntities(classes.join(' '))}"`);
}

/** A post's `class="…"` attribute. */
export function post_class(this: Facade, own: ClassList = '', post?: PostRef): Promise<Html> {
  return toPromise(() => whenReady(postClasses(this, own, post), toAttribute));
}

/** The classes that describe the page, and any of your own. */
export function get_body_class(this: Facade, own: ClassList = ''): Promise<string[]> {
  const page = pageContextOf(this);
  return toPromise(() => page.templateTags.bodyClasses(page, own));
}

/** The page's `class="…"` attribute. */
export function body_class(this: Facade, own: ClassList = ''): Promise<Html> {
  return toPromise(() => whenReady(this.get_body_class(own), toAttribute));
}
