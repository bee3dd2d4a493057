import type { Dependencies } from '../cache/index.ts';
import { createHost, type ThemeCache } from '../composers/index.ts';
import { Page, prefetch } from '../facade/index.ts';
import type { Rendered } from '../http/index.ts';
import { type Address, type Resolution, resolve, templateHierarchy } from '../query/index.ts';
import type { Data } from '../view/index.ts';
import type { Site, WordPress } from '../wordpress/index.ts';
import type { LoadedTheme } from './load-theme.ts';

/** One request's way from its address to HTML: main query, template hierarchy, views and their composers. */
export class Renderer {
  readonly #wordpress: WordPress;
  readonly #theme: LoadedTheme;
  readonly #cache: ThemeCache;
  readonly #shared: Data;

  constructor(wordpress: WordPress, theme: LoadedTheme, cache: ThemeCache, shared: Data) {
    this.#wordpress = wordpress;
    this.#theme = theme;
    this.#cache = cache;
    this.#shared = shared;
  }

  page(address: Address, headers: () => Headers): Promise<Rendered> {
    return this.#render(this.#wordpress, address, headers, (site) => resolve(this.#wordpress, site, address));
  }

  /** Nothing, if WordPress does not accept the token. All that a preview reads stays in a cache of its own. */
  async preview(token: string, thumbnail: number, headers: () => Headers): Promise<Rendered | undefined> {
    const scratch = this.#wordpress.scratch();
    const resolved = await scratch.resolve({ address: '/', preview: token, thumbnail });
    if (resolved?.kind !== 'query') return undefined;
    return this.#render(scratch, { path: '/', search: '' }, headers, async () => resolved);
  }

  async #render(
    wordpress: WordPress,
    address: Address,
    headers: () => Headers,
    find: (site: Site) => Promise<Resolution>,
  ): Promise<Rendered> {
    const sourced = async <T>(work: () => Promise<T>): Promise<{ value: T; read: Dependencies }> => {
      const observed = await wordpress.cache.observe(work);
      wordpress.cache.trace?.add(observed.read);
      return observed;
    };
    const site = await sourced(() => wordpress.site());
    const { value: resolution, read } = await sourced(() => find(site.value));
    if (resolution.kind === 'redirect')
      return { status: resolution.status, location: resolution.location, proper: false };

    const { query, proper = false } = resolution;
    if (!query.printed) prefetch(wordpress, query.posts);
    const { views, bindings } = this.#theme;
    const renderBlock = (name: string, data: Data) =>
      views.exists(`blocks/${name}`) ? views.render(`blocks/${name}`, data, host) : undefined;
    const page = new Page({ wordpress, site, query: { value: query, read }, address, proper, renderBlock });
    const host = createHost({ bindings, cache: this.#cache, shared: this.#shared, page, headers });
    const html = await views.render(templateHierarchy(query), {}, host);
    return { status: query.flags.includes('404') ? 404 : 200, html, proper };
  }
}
