import { type Address, type MainQuery, notFound, type Redirect, type Resolution } from '../../query/index.ts';
import { pathOf, type Site } from '../../records/index.ts';
import { type Awaitable, promised } from '../../support/index.ts';
import type { WordPress } from '../../wordpress/index.ts';
import { toWordPress } from '../shared/backend-redirects.ts';
import { type CrawlerFiles, isUsualDocument, namesFile } from '../shared/crawler-files.ts';
import { askFrontEnd } from '../shared/probe.ts';
import { hasPhpPages } from '../shared/site.ts';
import type { PluginOptions } from './source.ts';
import { pluginOf } from './types.ts';
import { visit } from './visit.ts';
import { type PageQuestion, type Resolved, readVisit } from './visit-result.ts';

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

  async resolve(address: Address): Promise<Resolution> {
    const { path, search } = address;
    const site = this.#site;
    const url = path + search;
    const hasVisits = pluginOf(site)?.hasVisits;
    const fetched = await (hasVisits ? this.#files.findStatic(address) : this.#files.find(address));
    if (fetched?.kind === 'document') return { ...fetched, proper: isUsualDocument(url) };
    if (fetched?.kind === 'redirect' && (hasPhpPages(site) || namesFile(path, site))) return fetched;

    // WordPress has no rewrite rule for robots.txt in a folder, or under plain permalinks.
    const visited = await this.#visit({ address: path === '/robots.txt' ? '/?robots=1' : url });
    if (!visited) return (await this.#wordpress.source()).resolve(address);
    if (visited.kind === 'refused') return { kind: 'query', query: notFound() };
    if (visited.kind === 'file') {
      const file = hasVisits || fetched ? undefined : await this.#files.fetch({ address: url });
      if (file?.kind === 'document') return { ...file, proper: isUsualDocument(url) };
      return toWordPress(site, url) ?? { kind: 'query', query: notFound() };
    }

    const instead = () => this.#findOutsideWordPress(url);
    const isForWebServer = namesFile(path, site) || (!site.permalinks.structure && path !== '/');
    if (visited.kind === 'query') {
      const proper = isProper(visited.query, url, site);
      return { ...visited, proper, instead: isForWebServer || visited.status === 404 ? instead : undefined };
    }
    const other = (isForWebServer || visited.kind === 'redirect') && (await instead());
    return other || (visited.kind === 'document' ? { ...visited, proper: isUsualDocument(url) } : visited);
  }

  async preview(preview: string, thumbnail: number): Promise<MainQuery | undefined> {
    const visited = await this.#visit({ address: '/', preview, thumbnail });
    return visited?.kind === 'query' ? visited.query : undefined;
  }

  /** Nothing, if the plugin has been switched off since the site's settings were read. */
  #visit(question: PageQuestion): Awaitable<Resolved | undefined> {
    const { address } = question;
    const { blocks, views, policy } = this.#options;
    return this.#wordpress.read(`query:${JSON.stringify(question)}`, async (connection, trace) => {
      if (!pluginOf(connection.site)) {
        trace.shareable = false;
        return undefined;
      }
      const result = await visit(connection, { ...question, blocks: blocks(), views: views() });
      policy.apply(result, address, trace);
      const resolved = readVisit(this.#wordpress, connection, address, result, trace);
      const isCanonicalFile = resolved.kind === 'document' && resolved.status === 200 && isUsualDocument(address);
      trace.minor = resolved.kind === 'query' ? !isProper(resolved.query, address, connection.site) : !isCanonicalFile;
      return resolved;
    });
  }

  /** A web server may answer a URL without asking WordPress: with a file, another application or a redirect. */
  #findOutsideWordPress(url: string): Promise<Redirect | undefined> {
    return promised(() =>
      this.#wordpress.read(`outside:${url}`, async ({ client, site, links }, trace) => {
        trace.add({ tags: [], expires: Date.now() + OUTSIDE_MILLISECONDS });
        trace.minor = true;
        // WordPress has answered already, so a web server that turns this request down changes nothing.
        const verdict = await askFrontEnd(client, links, url).catch(() => undefined);
        if (!verdict || verdict.kind === 'missing' || verdict.kind === 'silent' || verdict.isWordPress)
          return undefined;
        // A web server that turns all visitors away does so at every path.
        if (verdict.kind !== 'file' && !hasPhpPages(site)) return undefined;
        return verdict.kind === 'redirect' ? verdict : toWordPress(site, url);
      }),
    );
  }
}

/** Whether an address that WordPress served is one that the site's own links use, and not one of the endless others. */
function isProper({ flags, queried }: MainQuery, address: string, site: Site): boolean {
  if (flags.includes('404') || flags.includes('search')) return false;
  const first = address.replace(/(?:\/page\/\d+|[?&]paged=\d+)\/?$/, '');
  const own = queried && 'record' in queried ? pathOf(site, queried.record.link) : undefined;
  const bare = (path: string) => path.replace(/%[\dA-F]{2}/g, (byte) => byte.toLowerCase()).replace(/\/$/, '');
  return own ? bare(own) === bare(first) : /^[a-z\d/._-]*(\?(m|post_type)=[\w-]+)?$/.test(first);
}
