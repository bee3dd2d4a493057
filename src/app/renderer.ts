import type { RenderContext } from '../composers/index.ts';
import { allowsInlineStyles } from '../css/index.ts';
import { PageContext, type RejectedForm, type WithDependencies } from '../facade/index.ts';
import { type EncodedBody, HtmlWithPreencodedChunks } from '../html/index.ts';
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
import { type Awaitable, isPromise, whenReady } from '../support/index.ts';
import type { Data } from '../view/index.ts';
import { findPostByIdOrPath, type WordPress } from '../wordpress/index.ts';
import { withRenderTimeout } from './render-timeout.ts';
import { encodeUnlessRepeated } from './repeated-pages.ts';
import type { RequestProfiler } from './request-profiler.ts';
import type { ThemeRuntime } from './theme-runtime.ts';

type HeadersGetter = () => Headers;

interface RendererOptions {
  wordpress: WordPress;
  theme: ThemeRuntime;
  profiler?: RequestProfiler;
  /** The render timeout for one page, in seconds. */
  timeout: number;
}

interface PageParts {
  wordpress: WordPress;
  site: WithDependencies<Site>;
  query: WithDependencies<MainQuery>;
  url: RequestUrl;
  isCanonical?: boolean;
}

const HOME: RequestUrl = { path: '/', search: '' };

/** Renders a URL to HTML: main query, template hierarchy, views and their composers. */
export class Renderer implements RouteRunner {
  readonly #options: RendererOptions;

  constructor(options: RendererOptions) {
    this.#options = options;
  }

  /** A renderer with the same theme and another `WordPress`, such as one that is private to a request. */
  withWordPress(wordpress: WordPress, extraSeconds = 0): Renderer {
    return new Renderer({ ...this.#options, wordpress, timeout: this.#options.timeout + extraSeconds });
  }

  page(url: RequestUrl, headers: HeadersGetter, rejected?: RejectedForm): Promise<RenderResult> {
    return withRenderTimeout(this.#page(url, headers, rejected), this.#options.timeout);
  }

  /** Returns undefined if WordPress rejects the token. Call it only on a renderer with an isolated cache. */
  preview(token: string, thumbnail: number, headers: HeadersGetter): Promise<RenderResult | undefined> {
    return withRenderTimeout(this.#preview(token, thumbnail, headers), this.#options.timeout);
  }

  async prepare({ url, headers, params, bindings }: RouteRequest): ReturnType<RouteRunner['prepare']> {
    const activeBindings = Object.entries(bindings).filter(([name]) => params[name] !== undefined);
    const found = await Promise.all(
      activeBindings.map(([name, binding]) => this.#findBoundObject(binding, params[name] ?? '')),
    );
    if (found.includes(undefined)) return undefined;

    const context = await this.contextFor(queryForObject(found.at(-1)), url, headers);
    const { page, app } = context;
    const bound = Object.fromEntries(activeBindings.map(([name], at) => [name, page.entityOf(found[at])]));
    Object.assign(context.shared, bound);
    return { app, bound, wp: page.facade(page.posts[0]) };
  }

  async collect<T>(work: () => Promise<T>): Promise<T> {
    return (await this.#withDependencies(work)).value;
  }

  async notFound({ url, headers }: RouteRequest): Promise<string> {
    return (await this.#render(await this.contextFor(notFoundQuery(), url, headers))).bytes.toString();
  }

  /** Creates a render context for a query that the caller already has. */
  async contextFor(query: MainQuery, url = HOME, headers?: HeadersGetter): Promise<RenderContext> {
    const wordpress = this.#options.wordpress.inContext(query.context);
    const site = await this.#withDependencies(() => wordpress.site());
    return this.#createContext(
      { wordpress, site, query: { value: query, dependencies: site.dependencies }, url },
      headers,
    );
  }

  async #page(url: RequestUrl, headers: HeadersGetter, rejected: RejectedForm | undefined): Promise<RenderResult> {
    const { value: resolution, dependencies } = await this.#withDependencies(() =>
      whenReady(this.#options.wordpress.source(), (source) => source.resolve(url)),
    );
    const report = this.#options.profiler?.report;
    if (report && resolution.kind !== 'redirect') report.template = resolution.template;
    if (resolution.kind !== 'query') return this.#withoutTheme(resolution);
    const wordpress = this.#options.wordpress.inContext(resolution.query.context);
    // Read the site after resolving, because resolving may find that the plugin was deactivated.
    const site = await this.#withDependencies(() => wordpress.site());

    const { query, isCanonical = false, status = query.flags.includes('404') ? 404 : 200 } = resolution;
    const context = this.#createContext(
      { wordpress, site, query: { value: query, dependencies }, url, isCanonical },
      headers,
    );
    context.page.rejectedForm = rejected;
    const { findOverride } = resolution;
    const rendering = this.#render(context, allowsInlineStyles(resolution.headers));
    const [body, override] = findOverride ? await Promise.all([rendering, findOverride()]) : [await rendering];
    return override ? this.#withoutTheme(override) : { status, body, headers: resolution.headers, isCanonical };
  }

  #withoutTheme(resolution: Exclude<ResolvedUrl, { kind: 'query' }>): RenderResult {
    const { status } = resolution;
    if (resolution.kind === 'redirect')
      return { status, location: resolution.location, headers: resolution.headers, isCanonical: false };
    return { status, body: resolution.body, headers: resolution.headers, isCanonical: resolution.isCanonical };
  }

  async #preview(token: string, thumbnail: number, headers: HeadersGetter): Promise<RenderResult | undefined> {
    const query = await (await this.#options.wordpress.source()).preview(token, thumbnail);
    if (!query) return undefined;
    return { status: 200, isCanonical: false, body: await this.#render(await this.contextFor(query, HOME, headers)) };
  }

  #createContext(parts: PageParts, headers: HeadersGetter | undefined): RenderContext {
    const { theme, profiler } = this.#options;
    const { registry, translations } = theme;
    const { views } = registry;
    const renderView = (name: string, data: Data) =>
      views.exists(name) ? views.render(name, data, context, { nested: true }) : undefined;
    const report = profiler?.report;
    const profile = report && ((call: string) => report.start('call', call));
    const page = new PageContext({ isCanonical: false, ...parts, translations, renderView, profile });
    const context = theme.createRenderContext(page, headers, profiler?.report);
    return context;
  }

  async #render(context: RenderContext, mayInline = true): Promise<EncodedBody> {
    const { wordpress, theme, profiler } = this.#options;
    const { views } = theme.registry;
    const { query } = context.page;
    const hierarchy = context.page.templateTags.hierarchy(context.page);
    const report = profiler?.report;
    if (report) {
      report.query = query;
      report.hierarchy = hierarchy;
      report.chosenView = hierarchy.find((name) => views.exists(name));
    }
    const { page } = context;
    const rendered = page.source.php?.prefetch?.(views.first(hierarchy)?.name ?? '', page);
    const styles = mayInline ? page.templateTags.styles?.(page, theme.files.definition.styles ?? {}) : undefined;
    const rendering = views.render(hierarchy, {}, context, { nested: true });
    const [html, withStyles] = isPromise(styles) ? await Promise.all([rendering, styles]) : [await rendering, styles];
    rendered?.();
    if (report) report.dependencies = wordpress.cache.collector?.snapshot();
    // No `await` from here on: the text is joined, searched and encoded while it is in the CPU cache.
    const inputs = [
      theme.assets,
      mayInline,
      wordpress.cache.collector?.attachments?.join('\0'),
      ...(withStyles?.inputs ?? []),
    ];
    return encodeUnlessRepeated(html, inputs, () => {
      const finished = context.finish(views.resolveStacks(html));
      const patched = withStyles?.apply(finished) ?? new HtmlWithPreencodedChunks(finished);
      return (mayInline ? theme.assets.inlineStyles(patched) : patched).encode();
    });
  }

  async #findBoundObject(binding: RouteBinding, value: string): Promise<QueriedObject | undefined> {
    const { wordpress } = this.#options;
    const id = binding.by === 'id' ? Number(value) : undefined;
    if ('type' in binding) {
      const criteria = id === undefined ? { type: binding.type, path: value } : { type: binding.type, id };
      const record = await findPostByIdOrPath(wordpress, await wordpress.site(), criteria);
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
