import { createHost, type ThemeCache } from '../composers/index.ts';
import { Page, prefetch } from '../facade/index.ts';
import type { Render } from '../http/index.ts';
import { resolve, templateHierarchy } from '../query/index.ts';
import type { Data } from '../view/index.ts';
import type { WordPress } from '../wordpress/index.ts';
import type { LoadedTheme } from './load-theme.ts';

/** One request's way from its address to HTML: main query, template hierarchy, views and their composers. */
export function createRender(wordpress: WordPress, theme: LoadedTheme, cache: ThemeCache, shared: Data): Render {
  const { views, bindings } = theme;
  return async (address, headers) => {
    const site = await wordpress.cache.observe(() => wordpress.site());
    const { value: resolution, read } = await wordpress.cache.observe(() => resolve(wordpress, site.value, address));
    wordpress.cache.trace?.add(site.read);
    wordpress.cache.trace?.add(read);
    if (resolution.kind === 'redirect')
      return { status: resolution.status, location: resolution.location, proper: false };

    const { query, proper = false } = resolution;
    prefetch(wordpress, query.posts);
    const page = new Page(wordpress, site, { value: query, read }, address, proper);
    const html = await views.render(
      templateHierarchy(query),
      {},
      createHost({ bindings, cache, shared, page, headers }),
    );
    return { status: query.flags.includes('404') ? 404 : 200, html, proper };
  };
}
