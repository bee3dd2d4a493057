import { notFoundQuery, type RequestUrl, type ResolvedUrl, readQueryString } from '../../../query/index.ts';
import type { Site } from '../../../records/index.ts';
import type { WordPress } from '../../../wordpress/index.ts';
import { redirectToBackend } from '../../shared/backend-redirects.ts';
import {
  type CrawlerFiles,
  hasCrawlerQueryVar,
  hasFileExtension,
  isCanonicalCrawlerUrl,
} from '../../shared/crawler-files.ts';
import type { CrawlerFileResult } from '../../shared/fetch-crawler-file.ts';
import type { ProbeResult } from '../../shared/probe-url.ts';
import { servesThemePages } from '../../shared/site.ts';
import type { StockQuery } from '../types.ts';
import {
  isAtPermalink,
  isExactPermalink,
  matchByLinkHeader,
  matchQueryVars,
  type QueryMatch,
  resolveWithoutProbe,
} from './match.ts';
import { queryForUnmatchedPath } from './match-archive.ts';
import { probePageWithGet, probePageWithHead } from './probe-page.ts';
import { guessQueryVars, matchesRewriteRule } from './rewrite-rules.ts';

/** Resolves a URL to a main query by guessing, because the REST API cannot resolve URLs. */
export class StockRouter {
  readonly #wordpress: WordPress;
  readonly #site: Site;
  readonly #files: CrawlerFiles;
  readonly #checksPages: boolean;

  constructor(wordpress: WordPress, site: Site, files: CrawlerFiles, checksPages: boolean) {
    this.#wordpress = wordpress;
    this.#site = site;
    this.#files = files;
    this.#checksPages = checksPages;
  }

  async resolve(url: RequestUrl): Promise<ResolvedUrl> {
    const { path, search } = url;
    const site = this.#site;
    const fetched = await this.#files.find(url);
    if (fetched?.kind === 'forwarded')
      return { ...fetched, isCanonical: fetched.status === 200 && isCanonicalCrawlerUrl(path + search) };
    if (fetched?.kind === 'redirect' && (servesThemePages(site) || hasFileExtension(path, site))) return fetched;
    const isChecked = this.#checksPages && servesThemePages(site) && !fetched && !hasFileExtension(path, site);
    return isChecked ? this.#resolveAndCheck(url) : this.#resolvePage(url, fetched);
  }

  /** Fetches WordPress's own page in parallel with REST. That page's refusal, redirect or noindex takes precedence. */
  async #resolveAndCheck(requestUrl: RequestUrl): Promise<ResolvedUrl> {
    const url = requestUrl.path + requestUrl.search;
    const checking = (async () => {
      const found = await probePageWithGet(this.#wordpress, url);
      // A HEAD request ends before the template runs, so it tells a download from a PHP theme that sends non-HTML.
      return found.kind === 'file' ? probePageWithHead(this.#wordpress, url) : found;
    })();
    const probe = () =>
      checking.then((found): ProbeResult => (found.kind === 'forwarded' ? { kind: 'missing' } : found));
    const resolving = this.#resolvePage(requestUrl, undefined, probe);
    // A refusal or a redirect applies even if the REST API fails.
    resolving.catch(() => {});
    const found = await checking;
    if (found.kind === 'forwarded') return { ...found, isCanonical: false };
    if (found.kind === 'redirect') return found;
    const resolution = await resolving;
    if (resolution.kind !== 'query' || resolution.query.flags.includes('404')) return resolution;
    if (found.kind === 'missing') return { kind: 'query', query: notFoundQuery() };
    if (found.kind === 'file') return this.#resolveFile(requestUrl, undefined);
    if (found.kind !== 'page') return resolution;
    const query: StockQuery = { ...resolution.query, indexing: found.indexing };
    return { ...resolution, query, headers: found.robotsTag ? { 'x-robots-tag': found.robotsTag } : undefined };
  }

  /** A URL that is the permalink of its match needs only REST. For any other URL, WordPress's own page is probed. */
  async #resolvePage(
    { path, search }: RequestUrl,
    fetched: CrawlerFileResult | undefined,
    probe = () => probePageWithHead(this.#wordpress, path + search),
  ): Promise<ResolvedUrl> {
    const [wordpress, site] = [this.#wordpress, this.#site];
    const searchVars = readQueryString(search, site);
    const wantsPage = !hasCrawlerQueryVar(search);

    let nearest: QueryMatch | undefined;
    for (const group of wantsPage ? guessQueryVars(path, site) : []) {
      const matches = await Promise.all(
        group.map((vars) => matchQueryVars(wordpress, site, { ...vars, ...searchVars })),
      );
      const exact = matches.find((found) => found && isAtPermalink(found, site, path, searchVars));
      if (exact)
        return { kind: 'query', query: exact.query, isCanonical: isExactPermalink(exact.canonical, path + search) };
      nearest ??= matches.find(Boolean);
    }

    const probed = await probe();
    if (probed.kind === 'redirect') return probed;
    if (probed.kind === 'inconclusive' && wantsPage)
      return resolveWithoutProbe(wordpress, site, { path, search }, searchVars, nearest);
    if (probed.kind === 'file') return this.#resolveFile({ path, search }, fetched);
    const found =
      probed.kind === 'page' &&
      wantsPage &&
      (await matchByLinkHeader(wordpress, site, probed, path, searchVars, nearest));
    if (found) return { kind: 'query', query: found.query };
    const otherApplication = probed.kind === 'page' && !probed.isWordPress && redirectToBackend(site, path + search);
    if (otherApplication) return otherApplication;
    if (nearest?.query.flags.includes('404')) return { kind: 'query', query: nearest.query };
    return {
      kind: 'query',
      query: matchesRewriteRule(path, site)
        ? notFoundQuery(searchVars)
        : await queryForUnmatchedPath(wordpress, site, searchVars),
    };
  }

  /** For a URL at which the backend has something other than a page. A plugin can add a feed at any URL. */
  async #resolveFile({ path, search }: RequestUrl, fetched: CrawlerFileResult | undefined): Promise<ResolvedUrl> {
    const url = path + search;
    const file = fetched ?? (hasFileExtension(path, this.#site) ? undefined : await this.#files.fetch({ url }));
    if (file?.kind === 'forwarded') return { ...file, isCanonical: isCanonicalCrawlerUrl(url) };
    const isElsewhere = !file || file.kind === 'file';
    return (isElsewhere && redirectToBackend(this.#site, url)) || { kind: 'query', query: notFoundQuery() };
  }
}
