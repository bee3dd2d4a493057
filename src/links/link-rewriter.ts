import type { SiteUrls } from '../records/index.ts';
import { isBackendPath } from './backend-paths.ts';
import { rewriteJsonLd, rewriteUrlAttributes } from './html.ts';

const FILE_EXTENSION =
  /^[^?#]*\.(?:jpe?g|png|gif|webp|avif|heic|svg|ico|pdf|zip|gz|docx?|xlsx?|pptx?|od[tsp]|csv|epub|mp[34]|m4[av]|og[gv]|wav|webm|mov|vtt|css|js|woff2?)(?:[?#]|$)/i;

/** Whether two URLs have the same host, ignoring the scheme and `www.`. */
export function isSameHost(one: string, other: string): boolean {
  const hostOf = (url: string) => withoutScheme(url).split('/')[2]?.toLowerCase();
  return hostOf(one) === hostOf(other);
}

/** The base URL of WordPress's own pages. It is not the Site Address if that points to the frontend. */
export function backendHome({ home, wordpress }: SiteUrls): string {
  return isSameHost(home, wordpress) ? home : wordpress;
}

/** Rewrites WordPress's URLs to the frontend's. Links to pages change; links to files and wp-admin do not. */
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
    const schemeless = withoutScheme(/^\/(?!\/)/.test(url) ? new URL(this.#urls.home).origin + url : url);
    for (const home of this.#homes) {
      const rest = schemeless.slice(home.length);
      // Two leading slashes would make a root-relative link lead to another host.
      if (schemeless.startsWith(home) && /^([/?#]|$)/.test(rest)) return `/${rest.replace(/^[/\\]+/, '')}`;
    }
    return undefined;
  }

  /** As `pathOf`, but undefined for files and backend paths. */
  pagePathOf(url: string): string | undefined {
    const path = this.pathOf(url);
    if (path === undefined || isBackendPath(path, this.#urls) || FILE_EXTENSION.test(path)) return undefined;
    return this.#fileFolders.some((folder) => path.startsWith(folder)) ? undefined : path;
  }

  /** WordPress reached over http in a private network uses http in its own URLs, but visitors need https. */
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

  /** As `rewriteHtml`, but also for `<meta>` tags and JSON-LD, where SEO plugins put URLs. */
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

  /** For custom fields, in which any string at any depth may be a URL or HTML. */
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
