import type { RenderContext } from '../composers/index.ts';
import { PageContext, type RejectedForm, type WithDependencies } from '../facade/index.ts';
import type { RenderResult, RouteBinding, RouteRequest, RouteRunner } from '../http/index.ts';
import {
  type MainQuery,
  notFoundQuery,
  type QueriedObject,
  queryForObject,
  type RequestUrl,
  type ResolvedUrl,
} from '../query/index.ts';
import { type Site, toSlug } from '../records/index.ts';
import { type Awaitable, whenReady } from '../support/index.ts';
import type { Data } from '../view/index.ts';
import { findPostByIdOrPath, type WordPress } from '../wordpress/index.ts';
import { withRenderTimeout } from './render-timeout.ts';
import type { RequestProfiler } from './request-profiler.ts';
import type { ThemeRuntime } from './theme-runtime.ts';

type HeadersGetter = () => Headers;

interface RendererOptions {
  wordpress: WordPress;
  theme: ThemeRuntime;
  inspector?: RequestProfiler;
  /** Seconds that one page has. */
  timeout: number;
}

const HOME: RequestUrl = { path: '/', search: '' };

/** One request's way from its address to HTML: main query, template hierarchy, views and their composers. */
export class Renderer implements RouteRunner {
  readonly #options: RendererOptions;

  constructor(options: RendererOptions) {
    this.#options = options;
  }

  /** The same theme over a view of the site that is one visitor's alone. */
  withWordPress(wordpress: WordPress): Renderer {
    return new Renderer({ ...this.#options, wordpress });
  }

  page(url: RequestUrl, headers: HeadersGetter, rejected?: RejectedForm): Promise<RenderResult> {
    return withRenderTimeout(this.#page(url, headers, rejected), this.#options.timeout);
  }

  /** Nothing, if WordPress does not accept the token. Call it on a renderer over a cache of its own. */
  preview(token: string, thumbnail: number, headers: HeadersGetter): Promise<RenderResult | undefined> {
    return withRenderTimeout(this.#preview(token, thumbnail, headers), this.#options.timeout);
  }

  async prepare({ url, headers, params, bindings }: RouteRequest): ReturnType<RouteRunner['prepare']> {
    const given = Object.entries(bindings).filter(([name]) => params[name] !== undefined);
    const found = await Promise.all(given.map(([name, binding]) => this.#find(binding, params[name] ?? '')));
    if (found.includes(undefined)) return undefined;

    const context = await this.contextFor(queryForObject(found.at(-1)), url, headers);
    const { page, app } = context;
    const bound = Object.fromEntries(given.map(([name], at) => [name, page.entityOf(found[at])]));
    Object.assign(context.shared, bound);
    return { app, bound, wp: page.facade(page.posts[0]) };
  }

  async notFound({ url, headers }: RouteRequest): Promise<string> {
    return this.#render(await this.contextFor(notFoundQuery(), url, headers));
  }

  /** For a query that did not come from an address. */
  async contextFor(query: MainQuery, url = HOME, headers?: HeadersGetter): Promise<RenderContext> {
    const site = await this.#withDependencies(() => this.#options.wordpress.site());
    return this.#createContext(site, { value: query, dependencies: site.dependencies }, url, headers, false);
  }

  async #page(url: RequestUrl, headers: HeadersGetter, rejected: RejectedForm | undefined): Promise<RenderResult> {
    const { wordpress } = this.#options;
    const { value: resolution, dependencies: read } = await this.#withDependencies(() =>
      whenReady(wordpress.source(), (source) => source.resolve(url)),
    );
    const report = this.#options.inspector?.report;
    if (report && resolution.kind !== 'redirect') report.template = resolution.template;
    if (resolution.kind !== 'query') return this.#withoutTheme(resolution);
    // Read only now, since resolving may find that the plugin has been switched off.
    const site = await this.#withDependencies(() => wordpress.site());

    const { query, isCanonical = false, status = query.flags.includes('404') ? 404 : 200 } = resolution;
    const context = this.#createContext(site, { value: query, dependencies: read }, url, headers, isCanonical);
    context.page.rejectedForm = rejected;
    const { findOverride } = resolution;
    const [body, other] = findOverride
      ? await Promise.all([this.#render(context), findOverride()])
      : [await this.#render(context)];
    return other ? this.#withoutTheme(other) : { status, body, headers: resolution.headers, isCanonical };
  }

  #withoutTheme(resolution: Exclude<ResolvedUrl, { kind: 'query' }>): RenderResult {
    const { status } = resolution;
    if (resolution.kind === 'redirect') return { status, location: resolution.location, isCanonical: false };
    return { status, body: resolution.body, headers: resolution.headers, isCanonical: resolution.isCanonical };
  }

  async #preview(preview: string, thumbnail: number, headers: HeadersGetter): Promise<RenderResult | undefined> {
    const query = await (await this.#options.wordpress.source()).preview(preview, thumbnail);
    if (!query) return undefined;
    return { status: 200, isCanonical: false, body: await this.#render(await this.contextFor(query, HOME, headers)) };
  }

  #createContext(
    site: WithDependencies<Site>,
    query: WithDependencies<MainQuery>,
    url: RequestUrl,
    headers: HeadersGetter | undefined,
    isCanonical: boolean,
  ): RenderContext {
    const { wordpress, theme, inspector: profiler } = this.#options;
    const { registry, translations } = theme;
    const { views } = registry;
    const renderBlock = (name: string, data: Data) =>
      views.exists(`blocks/${name}`) ? views.render(`blocks/${name}`, data, context, { nested: true }) : undefined;
    const page = new PageContext({ wordpress, site, query, url, isCanonical, translations, renderBlock });
    const context = theme.createRenderContext(page, headers, profiler?.report);
    return context;
  }

  async #render(context: RenderContext): Promise<string> {
    const { wordpress, theme, inspector: profiler } = this.#options;
    const { views } = theme.registry;
    const { query } = context.page;
    const hierarchy = context.page.templateTags.hierarchy(context.page);
    const report = profiler?.report;
    if (report) {
      report.query = query;
      report.hierarchy = hierarchy;
      report.chosenView = hierarchy.find((name) => views.exists(name));
    }
    const html = await views.render(hierarchy, {}, context);
    if (report) report.dependencies = wordpress.cache.collector?.snapshot();
    return html;
  }

  async #find(binding: RouteBinding, value: string): Promise<QueriedObject | undefined> {
    const { wordpress } = this.#options;
    const id = binding.by === 'id' ? Number(value) : undefined;
    if ('type' in binding) {
      const wanted = id === undefined ? { type: binding.type, path: value } : { type: binding.type, id };
      const record = await findPostByIdOrPath(wordpress, await wordpress.site(), wanted);
      return record && { kind: 'post', record };
    }
    const { taxonomy } = binding;
    const slugs = [toSlug(value)].filter(Boolean);
    const record =
      id === undefined ? (await wordpress.terms.list({ taxonomy, slugs }))[0] : await wordpress.terms.get(id, taxonomy);
    return record && { kind: 'term', record };
  }

  async #withDependencies<T>(work: () => Awaitable<T>): Promise<WithDependencies<T>> {
    const { cache } = this.#options.wordpress;
    const observed = await cache.observe(work);
    cache.collector?.add(observed.dependencies);
    return observed;
  }
}
