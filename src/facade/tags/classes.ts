import { type Classes, escapeKeepingEntities, toClasses } from '../../formatting/index.ts';
import { promised, whenReady } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { fromPostLater, type PostRef, pageOf } from '../current-post.ts';
import type { Facade } from '../facade.ts';

/** The classes that describe a post, and any of your own. */
export function get_post_class(this: Facade, own: Classes = '', post?: PostRef): Promise<string[]> {
  return fromPostLater(
    this,
    post,
    (found) => pageOf(this).templateTags.postClasses(found, pageOf(this), own),
    toClasses(own),
  );
}

function toAttribute(classes: string[]): Html {
  return markup(`class="${escapeKeepingEntities(classes.join(' '))}"`);
}

/** A post's `class="…"` attribute. */
export function post_class(this: Facade, own: Classes = '', post?: PostRef): Promise<Html> {
  return promised(() => whenReady(this.get_post_class(own, post), toAttribute));
}

/** The classes that describe the page, and any of your own. */
export async function get_body_class(this: Facade, own: Classes = ''): Promise<string[]> {
  const page = pageOf(this);
  return page.templateTags.bodyClasses(page, own);
}

/** The page's `class="…"` attribute. */
export async function body_class(this: Facade, own: Classes = ''): Promise<Html> {
  return toAttribute(await this.get_body_class(own));
}
