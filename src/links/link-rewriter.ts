import type { SiteUrls } from '../records/index.ts';
import { isBackendPath } from './backend-paths.ts';
import { rewriteJsonLd, rewriteUrlAttributes } from './html.ts';

const FILE =
  /^[^?#]*\.(?:jpe?g|png|gif|webp|avif|heic|svg|ico|pdf|zip|gz|docx?|xlsx?|pptx?|od[tsp]|csv|epub|mp[34]|m4[av]|og[gv]|wav|webm|mov|vtt|css|js|woff2?)(?:[?#]|$)/i;

/** Whether two addresses are on one host, whatever their schemes and with or without www. */
export function isSameHost(one: string, other: string): boolean {
  const hostOf = (url: string) => withoutScheme(url).split('/')[2]?.toLowerCase();
  return hostOf(one) === hostOf(other);
}

/** Where a visitor finds WordPress's own front end. Its Site Address will not do if that is the frontend. */
export function backendHome({ home, wordpress }: SiteUrls): string {
  return isSameHost(home, wordpress) ? home : wordpress;
}

/** Moves addresses from WordPress to the frontend. Pages move; files and wp-admin stay. */
export class LinkRewriter {
  readonly #urls: SiteUrls;
  readonly #homes: string[];
  readonly #origin: string;
  /** Paths below the home, each with a final slash. */
  readonly #fileFolders: string[];

  constructor(urls: SiteUrls) {
    this.#urls = urls;
    this.#origin = new URL(urls.wordpress).origin;
    this.#homes = [urls.home, urls.wordpress, urls.internal ?? []].flat().map(withoutScheme);
    const folders = (urls.fileFolders ?? []).flatMap((folder) => this.pathOf(`${folder}/`) ?? []);
    this.#fileFolders = folders.filter((folder) => folder !== '/');
  }

  /** The path of `url` below WordPress's home, with query and fragment, if it is below it. */
  pathOf(url: string): string | undefined {
    const requestUrl = withoutScheme(/^\/(?!\/)/.test(url) ? new URL(this.#urls.home).origin + url : url);
    for (const home of this.#homes) {
      const rest = requestUrl.slice(home.length);
      // Two leading slashes would make a root-relative link lead to another host.
      if (requestUrl.startsWith(home) && /^([/?#]|$)/.test(rest)) return `/${rest.replace(/^[/\\]+/, '')}`;
    }
    return undefined;
  }

  /** As `pathOf`, but nothing for WordPress's files and machinery. */
  pagePathOf(url: string): string | undefined {
    const path = this.pathOf(url);
    if (path === undefined || isBackendPath(path, this.#urls) || FILE.test(path)) return undefined;
    return this.#fileFolders.some((folder) => path.startsWith(folder)) ? undefined : path;
  }

  /** A WordPress that is reached over http inside a network gives its own URLs that scheme, though visitors need https. */
  withWordPressScheme(url: string): string {
    const insecure = this.#origin.replace(/^https:/, 'http:');
    return url.startsWith(`${insecure}/`) ? this.#origin + url.slice(insecure.length) : url;
  }

  toFrontend(url: string): string {
    const path = this.pagePathOf(url);
    if (path !== undefined) return this.#urls.frontend + path;
    const { internal } = this.#urls;
    if (internal && url.startsWith(`${internal}/`)) return backendHome(this.#urls) + url.slice(internal.length);
    return /^\/(?!\/)/.test(url) ? this.#origin + url : url;
  }

  rewriteHtml(html: string): string {
    return html.includes('=') ? rewriteUrlAttributes(html, (url) => this.toFrontend(url)) : html;
  }

  /** For plain text and Markdown, where a URL ends at a space, a quote or a bracket. */
  rewriteText(text: string): string {
    return text.replace(/https?:\/\/[^\s<>"'()[\]]+/g, (url) => this.toFrontend(url));
  }

  /** SEO plugins also put addresses in `<meta>` tags and in JSON-LD. */
  rewriteHead(html: string): string {
    const inJson = (json: string) => {
      try {
        return JSON.stringify(this.rewriteData(JSON.parse(json))).replaceAll('<', '\\u003c');
      } catch {
        return json;
      }
    };
    return rewriteJsonLd(
      rewriteUrlAttributes(html, (url) => this.toFrontend(url), true),
      inJson,
    );
  }

  /** For custom fields, in which any string at any depth may be an address or markup. */
  rewriteData<T>(data: T): T {
    if (typeof data === 'string')
      return (/^https?:\S+$/.test(data) ? this.toFrontend(data) : this.rewriteHtml(data)) as T;
    if (data === null || typeof data !== 'object') return data;
    if (Array.isArray(data)) return data.map((item) => this.rewriteData(item)) as T;
    return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, this.rewriteData(value)])) as T;
  }
}

/** Old content often links to the same site over http, or without its www. */
function withoutScheme(url: string): string {
  return url.replace(/^(?:https?:)?\/\/(?:www\.)?/i, '//');
}
