import { type Facade, isTag, type Page } from '../facade/index.ts';
import type { Data, Host } from '../view/index.ts';
import type { Bindings } from './bindings.ts';
import { compose } from './compose.ts';
import { renderFragment } from './fragments.ts';
import { withCurrentPost } from './inputs.ts';
import type { ThemeCache } from './theme-cache.ts';
import { Visit } from './visit.ts';

export interface HostOptions {
  bindings: Bindings;
  cache: ThemeCache;
  /** The theme's data for every view. */
  shared: Data;
  page: Page;
  headers: () => Headers;
}

/** Joins the view engine to one request's composers and template tags. */
export function createHost({ bindings, cache, shared, page, headers }: HostOptions): Host {
  const request = new Visit(page, headers);
  const facades = new Map<unknown, Facade>();
  const facadeFor = (post: unknown) => facades.get(post) ?? (facades.set(post, page.facade(post)).get(post) as Facade);
  const { found, pages } = page.query;
  const wp_query = { found_posts: found, max_num_pages: pages, post_count: page.posts.length };

  return {
    shared: { ...shared, posts: [...page.posts], post: page.posts[0], wp_query },
    compose(view, scope) {
      const composers = bindings.of(view.name);
      if (composers.length === 0) return undefined;
      return withCurrentPost(scope, (post) => compose(composers, { page, request, cache, view, scope, post }));
    },
    fragment: (fragment) => renderFragment(page, fragment),
    global(name, scope) {
      if (name === 'request') return request;
      if (name === 'the_post') throw new TypeError('A view has no cursor to move. Write {% for post in posts %}.');
      return isTag(name) ? withCurrentPost(scope, (post) => facadeFor(post)[name]) : undefined;
    },
  };
}
