import { FACADE_STATE, type TemplateTagThis } from './current-post.ts';
import { isPost } from './entities.ts';
import type { PageContext } from './page-context.ts';
import * as tags from './tags/index.ts';

/**
 * WordPress's template tags: `this.wp` in a composer, and plain functions in a view.
 *
 * @example
 * ```ts
 * import type { Facade } from 'wp-node';
 *
 * const heading = (wp: Facade) => (wp.is_archive() ? wp.get_the_archive_title() : wp.get_the_title());
 * ```
 */
export type Facade = typeof tags & TemplateTagThis;

const prototype = {};
for (const [name, tag] of Object.entries(tags)) {
  // Bound on each access, so that a template tag can be passed around or destructured.
  Object.defineProperty(prototype, name, {
    enumerable: true,
    get(this: Facade) {
      return (tag as (this: Facade) => unknown).bind(this);
    },
  });
}

/** The unbound template tags. `facade[name]` is slow, because it looks for a getter by a variable name. */
export const TEMPLATE_TAGS = new Map(
  Object.entries(tags as Record<string, (this: Facade, ...args: never[]) => unknown>),
);

export function createFacade(page: PageContext, post: unknown): Facade {
  const facade = Object.create(prototype);
  facade[FACADE_STATE] = { page, inScope: isPost(post) ? post : undefined, postData: undefined, cursor: -1 };
  return facade;
}

export const TEMPLATE_TAG_NAMES = Object.keys(tags);

export function isTemplateTag(name: string): name is keyof typeof tags {
  return TEMPLATE_TAGS.has(name);
}
