import { cookiesForFrontend, isOnAliasDomain } from '../../links/index.ts';
import { type MainQuery, notFoundQuery, type Redirect, type RequestUrl, type ResolvedUrl } from '../../query/index.ts';
import { pathBelowHome, type Site } from '../../records/index.ts';
import { type Awaitable, toPromise } from '../../support/index.ts';
import type { WordPress } from '../../wordpress/index.ts';
import { redirectToBackend } from '../shared/backend-redirects.ts';
import { type CrawlerFiles, hasFileExtension, isCanonicalCrawlerUrl } from '../shared/crawler-files.ts';
import { probeUrl } from '../shared/probe-url.ts';
import { servesThemePages } from '../shared/site.ts';
import { sendCallsEarly } from './early-calls.ts';
import type { PluginOptions } from './source.ts';
import { type PluginQuery, pluginInfoOf } from './types.ts';
import { reachesPlugin, visit } from './visit.ts';
import { type PageVisitParams, toVisitResolution, type VisitResolution } from './visit-result.ts';

/** No webhook reports a change to the web server's files, so probe results expire. */
const PROBE_TTL_MILLISECONDS = 300_000;

/** Resolves a URL with a visit. WordPress's response is final: there is no fallback to guessing. */
export class PluginRouter {
  readonly #wordpress: WordPress;
  readonly #site: Site;
  readonly #files: CrawlerFiles;
  readonly #options: PluginOptions;

  constructor(wordpress: WordPress, site: Site, files: CrawlerFiles, options: PluginOptions) {
    this.#wordpress = wordpress;
    this.#site = site;
    this.#files = files;
    this.#options = options;
  }

  async resolve(requestUrl: RequestUrl): Promise<ResolvedUrl> {
    const { path, search } = requestUrl;
    const site = this.#site;
    const url = path + search;
    const hasVisits = pluginInfoOf(site)?.hasVisits;
    const { session } = this.#options;
    // Only a visit can name another domain than WordPress's own.
    const fetched =
      session || isOnAliasDomain(site.urls)
        ? undefined
        : await (hasVisits ? this.#files.findStatic(requestUrl) : this.#files.find(requestUrl));
    if (fetched?.kind === 'forwarded') return { ...fetched, isCanonical: isCanonicalCrawlerUrl(url) };
    if (fetched?.kind === 'redirect' && (servesThemePages(site) || hasFileExtension(path, site))) return fetched;

    // WordPress has no rewrite rule for robots.txt in a folder, or under plain permalinks.
    const visited = await this.#visit({ address: path === '/robots.txt' ? '/?robots=1' : url });
    if (!visited) return (await this.#wordpress.source()).resolve(requestUrl);
    if (visited.kind === 'refused') return { kind: 'query', query: notFoundQuery() };
    if (visited.kind === 'file') {
      const file = hasVisits || fetched ? undefined : await this.#files.fetch({ url });
      if (file?.kind === 'forwarded') return { ...file, isCanonical: isCanonicalCrawlerUrl(url) };
      return redirectToBackend(site, url) ?? { kind: 'query', query: notFoundQuery() };
    }

    // A session's path is known to be WordPress's, and a probe could repeat what the URL does.
    const findOverride = async () => (session ? undefined : this.#findOutsideWordPress(url));
    const isForWebServer = hasFileExtension(path, site) || (!site.permalinks.structure && path !== '/');
    if (visited.kind === 'query') {
      const isCanonical = isCanonicalUrl(visited.query, url, site);
      return {
        ...visited,
        isCanonical,
        findOverride: isForWebServer || visited.status === 404 ? findOverride : undefined,
      };
    }
    const override = (isForWebServer || visited.kind === 'redirect') && (await findOverride());
    return (
      override || (visited.kind === 'forwarded' ? { ...visited, isCanonical: isCanonicalCrawlerUrl(url) } : visited)
    );
  }

  acceptsVisitorAt(path: string): Awaitable<boolean> {
    // Such a visit goes to the plugin's REST route, whatever the path.
    if (!pluginInfoOf(this.#site)?.visitsAtOwnUrl) return true;
    return this.#wordpress.remember(`reaches:${path}`, ({ client }, collector) => {
      collector.add({ tags: [], expires: Date.now() + PROBE_TTL_MILLISECONDS });
      collector.lowPriority = true;
      return reachesPlugin(client, path, true);
    });
  }

  async preview(preview: string, thumbnail: number): Promise<MainQuery | undefined> {
    // A plugin may choose the language by the URL of WordPress's own preview.
    const id = pluginInfoOf(this.#site)?.contextKey && Number.parseInt(preview, 10);
    const visited = await this.#visit({ address: id ? `/?p=${id}&preview=true` : '/', preview, thumbnail });
    const query: PluginQuery | undefined = visited?.kind === 'query' ? visited.query : undefined;
    const url = query?.context?.addresses[0] ?? '/';
    return query?.php
      ? ({ ...query, php: { ...query.php, url, urlForParts: url, preview: { preview, thumbnail } } } as PluginQuery)
      : query;
  }

  /** Undefined if the plugin has been deactivated since the site's settings were read. */
  #visit(params: PageVisitParams): Awaitable<VisitResolution | undefined> {
    const { address: url } = params;
    const { blocks, views, policy, session } = this.#options;
    return this.#wordpress.rememberVisit(`query:${JSON.stringify(params)}`, async (connection, collector) => {
      if (!pluginInfoOf(connection.site)) {
        collector.shareable = false;
        return undefined;
      }
      const all = { ...params, blocks: blocks(), views: views() };
      const visiting = session ? session.visitPage(connection, all) : visit(connection, all);
      if (!session && !params.preview) sendCallsEarly(url, this.#wordpress.cache, connection, this.#options);
      const result = await visiting;
      policy.apply(result, url, collector);
      const resolved = toVisitResolution(this.#wordpress, connection, url, result, collector);
      const isCanonicalFile = resolved.kind === 'forwarded' && resolved.status === 200 && isCanonicalCrawlerUrl(url);
      collector.lowPriority =
        resolved.kind === 'query' ? !isCanonicalUrl(resolved.query, url, connection.site) : !isCanonicalFile;
      const cookies = cookiesForFrontend(result.headers['set-cookie'], connection.site.urls);
      // A URL such as `?currency=EUR` exists to set a cookie, even if the plugin does not say so.
      const vars = resolved.kind === 'query' ? resolved.query.vars : {};
      const hasOwnParam = [...new URLSearchParams(url.replace(/^[^?]*/, '')).keys()].some((name) => !(name in vars));
      if (cookies['set-cookie'] && collector.lowPriority && hasOwnParam) policy.markPersonal(collector);
      const isPrivate = session || !collector.shareable;
      return isPrivate && 'headers' in resolved
        ? { ...resolved, headers: { ...resolved.headers, ...cookies } }
        : resolved;
    });
  }

  /** The web server may serve a URL without WordPress: as a file, another application or a redirect. */
  #findOutsideWordPress(url: string): Promise<Redirect | undefined> {
    return toPromise(() =>
      this.#wordpress.remember(`outside:${url}`, async ({ client, site, links }, collector) => {
        collector.add({ tags: [], expires: Date.now() + PROBE_TTL_MILLISECONDS });
        collector.lowPriority = true;
        // The visit has already succeeded, so a failed probe is ignored.
        const probed = await probeUrl(client, links, url).catch(() => undefined);
        if (!probed || probed.kind === 'missing' || probed.kind === 'inconclusive' || probed.isWordPress)
          return undefined;
        // A web server that redirects all visitors does so at every path, so only a file is meaningful.
        if (probed.kind !== 'file' && !servesThemePages(site)) return undefined;
        return probed.kind === 'redirect' ? probed : redirectToBackend(site, url);
      }),
    );
  }
}

/** Whether a URL is the one that the site's own links use, and not one of its unlimited variants. */
function isCanonicalUrl({ flags, queried, context }: MainQuery, url: string, site: Site): boolean {
  if (flags.includes('404') || flags.includes('search')) return false;
  const firstPageUrl = url.replace(/(?:\/page\/\d+|[?&]paged=\d+)\/?$/, '');
  const permalink = queried && 'record' in queried ? pathBelowHome(site, queried.record.link) : undefined;
  const normalize = (path: string) => path.replace(/%[\dA-F]{2}/g, (byte) => byte.toLowerCase()).replace(/\/$/, '');
  if (context && context.addresses[0] === firstPageUrl && flags.includes('home')) return true;
  return permalink
    ? normalize(permalink) === normalize(firstPageUrl)
    : /^[a-z\d/._-]*(\?(m|post_type)=[\w-]+)?$/.test(firstPageUrl);
}
