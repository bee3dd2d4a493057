import { type Address, notFound, type Resolution, readQueryString } from '../../../query/index.ts';
import type { Site } from '../../../records/index.ts';
import type { WordPress } from '../../../wordpress/index.ts';
import { toWordPress } from '../../shared/backend-redirects.ts';
import { asksForDocument, type CrawlerFiles, isUsualDocument, namesFile } from '../../shared/crawler-files.ts';
import type { Fetched } from '../../shared/fetch-crawler-file.ts';
import type { Verdict } from '../../shared/probe.ts';
import { hasPhpPages } from '../../shared/site.ts';
import type { StockQuery } from '../types.ts';
import { checkPage, probePage } from './check-page.ts';
import { followVerdict, isAtHome, isSpelled, type Match, match, withoutVerdict } from './match.ts';
import { unmatchedQuery } from './match-archive.ts';
import { matchesRule, readPath } from './rewrite-rules.ts';

/** Works out what a URL shows, which the REST API cannot be asked. */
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

  async resolve(address: Address): Promise<Resolution> {
    const { path, search } = address;
    const site = this.#site;
    const fetched = await this.#files.find(address);
    if (fetched?.kind === 'document')
      return { ...fetched, proper: fetched.status === 200 && isUsualDocument(path + search) };
    if (fetched?.kind === 'redirect' && (hasPhpPages(site) || namesFile(path, site))) return fetched;
    const isChecked = this.#checksPages && hasPhpPages(site) && !fetched && !namesFile(path, site);
    return isChecked ? this.#resolveAndCheck(address) : this.#resolvePage(address, fetched);
  }

  /** Asks for WordPress's own page beside the REST API, and lets its refusal, its redirect and its noindex stand. */
  async #resolveAndCheck(address: Address): Promise<Resolution> {
    const url = address.path + address.search;
    const checking = (async () => {
      const found = await checkPage(this.#wordpress, url);
      // A HEAD request ends before the template, and so tells a download from a PHP theme that prints another type.
      return found.kind === 'file' ? probePage(this.#wordpress, url) : found;
    })();
    const probe = () => checking.then((found): Verdict => (found.kind === 'document' ? { kind: 'missing' } : found));
    const resolving = this.#resolvePage(address, undefined, probe);
    // A refusal or a redirect stands even if the REST API fails.
    resolving.catch(() => {});
    const found = await checking;
    if (found.kind === 'document') return { ...found, proper: false };
    if (found.kind === 'redirect') return found;
    const resolution = await resolving;
    if (resolution.kind !== 'query' || resolution.query.flags.includes('404')) return resolution;
    if (found.kind === 'missing') return { kind: 'query', query: notFound() };
    if (found.kind === 'file') return this.#resolveFile(address, undefined);
    if (found.kind !== 'page') return resolution;
    const query: StockQuery = { ...resolution.query, indexing: found.indexing };
    return { ...resolution, query, headers: found.robotsTag ? { 'x-robots-tag': found.robotsTag } : undefined };
  }

  /** A URL that is the permalink of what it finds needs only REST. For any other, WordPress's own page is probed. */
  async #resolvePage(
    { path, search }: Address,
    fetched: Fetched | undefined,
    probe = () => probePage(this.#wordpress, path + search),
  ): Promise<Resolution> {
    const [wordpress, site] = [this.#wordpress, this.#site];
    const given = readQueryString(search, site);
    const wantsPage = !asksForDocument(search);

    let nearest: Match | undefined;
    for (const group of wantsPage ? readPath(path, site) : []) {
      const matches = await Promise.all(group.map((vars) => match(wordpress, site, { ...vars, ...given })));
      const exact = matches.find((found) => found && isAtHome(found, site, path, given));
      if (exact) return { kind: 'query', query: exact.query, proper: isSpelled(exact.canonical, path + search) };
      nearest ??= matches.find(Boolean);
    }

    const verdict = await probe();
    if (verdict.kind === 'redirect') return verdict;
    if (verdict.kind === 'silent' && wantsPage)
      return withoutVerdict(wordpress, site, { path, search }, given, nearest);
    if (verdict.kind === 'file') return this.#resolveFile({ path, search }, fetched);
    const found =
      verdict.kind === 'page' && wantsPage && (await followVerdict(wordpress, site, verdict, path, given, nearest));
    if (found) return { kind: 'query', query: found.query };
    const otherApplication = verdict.kind === 'page' && !verdict.isWordPress && toWordPress(site, path + search);
    if (otherApplication) return otherApplication;
    if (nearest?.query.flags.includes('404')) return { kind: 'query', query: nearest.query };
    return {
      kind: 'query',
      query: matchesRule(path, site) ? notFound(given) : await unmatchedQuery(wordpress, site, given),
    };
  }

  /** WordPress's host has something other than a page. A feed that a plugin has added can be at any URL. */
  async #resolveFile({ path, search }: Address, fetched: Fetched | undefined): Promise<Resolution> {
    const address = path + search;
    const file = fetched ?? (namesFile(path, this.#site) ? undefined : await this.#files.fetch({ address }));
    if (file?.kind === 'document') return { ...file, proper: isUsualDocument(address) };
    const isElsewhere = !file || file.kind === 'file';
    return (isElsewhere && toWordPress(this.#site, address)) || { kind: 'query', query: notFound() };
  }
}
