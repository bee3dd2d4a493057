import { type ClassList, escapeKeepingEntities, mergeClasses } from '../../formatting/index.ts';
import { toPromise, whenReady } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { type PostRef, pageContextOf, withPostAsync } from '../current-post.ts';
import type { Facade } from '../facade.ts';

/** The classes that describe a post, and any of your own. */
export function get_post_class(this: Facade, own: ClassList = '', post?: PostRef): Promise<string[]> {
  return withPostAsync(
    this,
    post,
    (found) => pageContextOf(this).templateTags.postClasses(found, pageContextOf(this), own),
    mergeClasses(own),
  );
}

function toAttribute(classes: string[]): Html {
  return markup(`class="${escapeKeepingEntities(classes.join(' '))}"`);
}

/** A post's `class="…"` attribute. */
export function post_class(this: Facade, own: ClassList = '', post?: PostRef): Promise<Html> {
  return toPromise(() => whenReady(this.get_post_class(own, post), toAttribute));
}

/** The classes that describe the page, and any of your own. */
export async function get_body_class(this: Facade, own: ClassList = ''): Promise<string[]> {
  const page = pageContextOf(this);
  return page.templateTags.bodyClasses(page, own);
}

/** The page's `class="…"` attribute. */
export async function body_class(this: Facade, own: ClassList = ''): Promise<Html> {
  return toAttribute(await this.get_body_class(own));
}
