import type { Stage } from '../composers/index.ts';
import { Page, type Refused, type Sourced } from '../facade/index.ts';
import type { Binding, Rendered, RouteRunner, RouteVisit } from '../http/index.ts';
import { type Address, type MainQuery, notFound, type Queried, queryAbout, type Resolution } from '../query/index.ts';
import { type Site, toSlug } from '../records/index.ts';
import { type Awaitable, whenReady, withDeadline } from '../support/index.ts';
import type { Data } from '../view/index.ts';
import { lookUpPost, type WordPress } from '../wordpress/index.ts';
import type { Inspector } from './inspector.ts';
import type { RunningTheme } from './theme-runtime.ts';

type Headed = () => Headers;

interface RendererOptions {
  wordpress: WordPress;
  theme: RunningTheme;
  inspector?: Inspector;
  /** Seconds that one page has. */
  timeout: number;
}

const HOME: Address = { path: '/', search: '' };

/** One request's way from its address to HTML: main query, template hierarchy, views and their composers. */
export class Renderer implements RouteRunner {
  readonly #options: RendererOptions;

  constructor(options: RendererOptions) {
    this.#options = options;
  }

  /** The same theme over a view of the site that is one visitor's alone. */
  over(wordpress: WordPress): Renderer {
    return new Renderer({ ...this.#options, wordpress });
  }

  page(address: Address, headers: Headed, refused?: Refused): Promise<Rendered> {
    return withDeadline(this.#page(address, headers, refused), this.#options.timeout);
  }

  /** Nothing, if WordPress does not accept the token. Call it on a renderer over a cache of its own. */
  preview(token: string, thumbnail: number, headers: Headed): Promise<Rendered | undefined> {
    return withDeadline(this.#preview(token, thumbnail, headers), this.#options.timeout);
  }

  async prepare({ address, headers, params, bindings }: RouteVisit): ReturnType<RouteRunner['prepare']> {
    const given = Object.entries(bindings).filter(([name]) => params[name] !== undefined);
    const found = await Promise.all(given.map(([name, binding]) => this.#find(binding, params[name] ?? '')));
    if (found.includes(undefined)) return undefined;

    const stage = await this.stageFor(queryAbout(found.at(-1)), address, headers);
    const { page, app } = stage;
    const bound = Object.fromEntries(given.map(([name], at) => [name, page.entityOf(found[at])]));
    Object.assign(stage.shared, bound);
    return { app, bound, wp: page.facade(page.posts[0]) };
  }

  async notFound({ address, headers }: RouteVisit): Promise<string> {
    return this.#render(await this.stageFor(notFound(), address, headers));
  }

  /** For a query that did not come from an address. */
  async stageFor(query: MainQuery, address = HOME, headers?: Headed): Promise<Stage> {
    const site = await this.#sourced(() => this.#options.wordpress.site());
    return this.#stage(site, { value: query, read: site.read }, address, headers, false);
  }

  async #page(address: Address, headers: Headed, refused: Refused | undefined): Promise<Rendered> {
    const { wordpress } = this.#options;
    const { value: resolution, read } = await this.#sourced(() =>
      whenReady(wordpress.source(), (source) => source.resolve(address)),
    );
    const report = this.#options.inspector?.report;
    if (report && resolution.kind !== 'redirect') report.template = resolution.template;
    if (resolution.kind !== 'query') return this.#withoutTheme(resolution);
    // Read only now, since resolving may find that the plugin has been switched off.
    const site = await this.#sourced(() => wordpress.site());

    const { query, proper = false, status = query.flags.includes('404') ? 404 : 200 } = resolution;
    const stage = this.#stage(site, { value: query, read }, address, headers, proper);
    stage.page.refused = refused;
    const { instead } = resolution;
    const [body, other] = instead ? await Promise.all([this.#render(stage), instead()]) : [await this.#render(stage)];
    return other ? this.#withoutTheme(other) : { status, body, headers: resolution.headers, proper };
  }

  #withoutTheme(resolution: Exclude<Resolution, { kind: 'query' }>): Rendered {
    const { status } = resolution;
    if (resolution.kind === 'redirect') return { status, location: resolution.location, proper: false };
    return { status, body: resolution.body, headers: resolution.headers, proper: resolution.proper };
  }

  async #preview(preview: string, thumbnail: number, headers: Headed): Promise<Rendered | undefined> {
    const query = await (await this.#options.wordpress.source()).preview(preview, thumbnail);
    if (!query) return undefined;
    return { status: 200, proper: false, body: await this.#render(await this.stageFor(query, HOME, headers)) };
  }

  #stage(
    site: Sourced<Site>,
    query: Sourced<MainQuery>,
    address: Address,
    headers: Headed | undefined,
    proper: boolean,
  ): Stage {
    const { wordpress, theme, inspector } = this.#options;
    const { registry, translations } = theme;
    const { views } = registry;
    const renderBlock = (name: string, data: Data) =>
      views.exists(`blocks/${name}`) ? views.render(`blocks/${name}`, data, stage, { nested: true }) : undefined;
    const page = new Page({ wordpress, site, query, address, proper, translations, renderBlock });
    const stage = theme.stage(page, headers, inspector?.report);
    return stage;
  }

  async #render(stage: Stage): Promise<string> {
    const { wordpress, theme, inspector } = this.#options;
    const { views } = theme.registry;
    const { query } = stage.page;
    const hierarchy = stage.page.templateTags.hierarchy(stage.page);
    const report = inspector?.report;
    if (report)
      Object.assign(report, {
        query,
        hierarchy,
        winner: hierarchy.find((name) => views.exists(name)),
      });
    const html = await views.render(hierarchy, {}, stage);
    if (report) report.read = wordpress.cache.trace?.snapshot();
    return html;
  }

  async #find(binding: Binding, value: string): Promise<Queried | undefined> {
    const { wordpress } = this.#options;
    const id = binding.by === 'id' ? Number(value) : undefined;
    if ('type' in binding) {
      const wanted = id === undefined ? { type: binding.type, path: value } : { type: binding.type, id };
      const record = await lookUpPost(wordpress, await wordpress.site(), wanted);
      return record && { kind: 'post', record };
    }
    const { taxonomy } = binding;
    const slugs = [toSlug(value)].filter(Boolean);
    const record =
      id === undefined ? (await wordpress.terms.list({ taxonomy, slugs }))[0] : await wordpress.terms.get(id, taxonomy);
    return record && { kind: 'term', record };
  }

  async #sourced<T>(work: () => Awaitable<T>): Promise<Sourced<T>> {
    const { cache } = this.#options.wordpress;
    const observed = await cache.observe(work);
    cache.trace?.add(observed.read);
    return observed;
  }
}
