import { type MainQuery, notFoundQuery, type Redirect, type RequestUrl, type ResolvedUrl } from '../../query/index.ts';
import { pathBelowHome, type Site } from '../../records/index.ts';
import { type Awaitable, toPromise } from '../../support/index.ts';
import type { WordPress } from '../../wordpress/index.ts';
import { redirectToBackend } from '../shared/backend-redirects.ts';
import { type CrawlerFiles, hasFileExtension, isCanonicalCrawlerUrl } from '../shared/crawler-files.ts';
import { probeUrl } from '../shared/probe-url.ts';
import { hasPhpPages } from '../shared/site.ts';
import type { PluginOptions } from './source.ts';
import { pluginOf } from './types.ts';
import { visit } from './visit.ts';
import { type PageVisitParams, toVisitResolution, type VisitResolution } from './visit-result.ts';

/** No webhook tells of a change to the web server's files. */
const OUTSIDE_MILLISECONDS = 300_000;

/** Resolves a URL by a visit. What WordPress answers is final: nothing is looked up or guessed besides. */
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
    const hasVisits = pluginOf(site)?.hasVisits;
    const fetched = await (hasVisits ? this.#files.findStatic(requestUrl) : this.#files.find(requestUrl));
    if (fetched?.kind === 'forwarded') return { ...fetched, isCanonical: isCanonicalCrawlerUrl(url) };
    if (fetched?.kind === 'redirect' && (hasPhpPages(site) || hasFileExtension(path, site))) return fetched;

    // WordPress has no rewrite rule for robots.txt in a folder, or under plain permalinks.
    const visited = await this.#visit({ address: path === '/robots.txt' ? '/?robots=1' : url });
    if (!visited) return (await this.#wordpress.source()).resolve(requestUrl);
    if (visited.kind === 'refused') return { kind: 'query', query: notFoundQuery() };
    if (visited.kind === 'file') {
      const file = hasVisits || fetched ? undefined : await this.#files.fetch({ address: url });
      if (file?.kind === 'forwarded') return { ...file, isCanonical: isCanonicalCrawlerUrl(url) };
      return redirectToBackend(site, url) ?? { kind: 'query', query: notFoundQuery() };
    }

    const findOverride = () => this.#findOutsideWordPress(url);
    const isForWebServer = hasFileExtension(path, site) || (!site.permalinks.structure && path !== '/');
    if (visited.kind === 'query') {
      const isCanonical = isCanonicalUrl(visited.query, url, site);
      return {
        ...visited,
        isCanonical,
        findOverride: isForWebServer || visited.status === 404 ? findOverride : undefined,
      };
    }
    const other = (isForWebServer || visited.kind === 'redirect') && (await findOverride());
    return other || (visited.kind === 'forwarded' ? { ...visited, isCanonical: isCanonicalCrawlerUrl(url) } : visited);
  }

  async preview(preview: string, thumbnail: number): Promise<MainQuery | undefined> {
    const visited = await this.#visit({ address: '/', preview, thumbnail });
    return visited?.kind === 'query' ? visited.query : undefined;
  }

  /** Nothing, if the plugin has been switched off since the site's settings were read. */
  #visit(params: PageVisitParams): Awaitable<VisitResolution | undefined> {
    const { address: url } = params;
    const { blocks, views, policy } = this.#options;
    return this.#wordpress.remember(`query:${JSON.stringify(params)}`, async (connection, collector) => {
      if (!pluginOf(connection.site)) {
        collector.shareable = false;
        return undefined;
      }
      const result = await visit(connection, { ...params, blocks: blocks(), views: views() });
      policy.apply(result, url, collector);
      const resolved = toVisitResolution(this.#wordpress, connection, url, result, collector);
      const isCanonicalFile = resolved.kind === 'forwarded' && resolved.status === 200 && isCanonicalCrawlerUrl(url);
      collector.lowPriority =
        resolved.kind === 'query' ? !isCanonicalUrl(resolved.query, url, connection.site) : !isCanonicalFile;
      return resolved;
    });
  }

  /** A web server may answer a URL without asking WordPress: with a file, another application or a redirect. */
  #findOutsideWordPress(url: string): Promise<Redirect | undefined> {
    return toPromise(() =>
      this.#wordpress.remember(`outside:${url}`, async ({ client, site, links }, collector) => {
        collector.add({ tags: [], expires: Date.now() + OUTSIDE_MILLISECONDS });
        collector.lowPriority = true;
        // WordPress has answered already, so a web server that turns this request down changes nothing.
        const probed = await probeUrl(client, links, url).catch(() => undefined);
        if (!probed || probed.kind === 'missing' || probed.kind === 'inconclusive' || probed.isWordPress)
          return undefined;
        // A web server that turns all visitors away does so at every path.
        if (probed.kind !== 'file' && !hasPhpPages(site)) return undefined;
        return probed.kind === 'redirect' ? probed : redirectToBackend(site, url);
      }),
    );
  }
}

/** Whether an address that WordPress served is one that the site's own links use, and not one of the endless others. */
function isCanonicalUrl({ flags, queried }: MainQuery, url: string, site: Site): boolean {
  if (flags.includes('404') || flags.includes('search')) return false;
  const first = url.replace(/(?:\/page\/\d+|[?&]paged=\d+)\/?$/, '');
  const own = queried && 'record' in queried ? pathBelowHome(site, queried.record.link) : undefined;
  const bare = (path: string) => path.replace(/%[\dA-F]{2}/g, (byte) => byte.toLowerCase()).replace(/\/$/, '');
  return own ? bare(own) === bare(first) : /^[a-z\d/._-]*(\?(m|post_type)=[\w-]+)?$/.test(first);
}
