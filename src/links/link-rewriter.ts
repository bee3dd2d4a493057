import type { FileRecord, SiteUrls } from '../records/index.ts';
import { isBackendPath } from './backend-paths.ts';
import { EmbeddedUrls } from './embedded-urls.ts';
import { rewriteHtmlUrls } from './html.ts';
import { RelayedPaths } from './relayed-paths.ts';
import { sitesByHome, withoutScheme } from './url-prefix-map.ts';

const FILE_EXTENSION =
  /^[^?#]*\.(?:jpe?g|png|gif|webp|avif|heic|svg|ico|pdf|zip|gz|docx?|xlsx?|pptx?|od[tsp]|csv|epub|mp[34]|m4[av]|og[gv]|wav|webm|mov|vtt|css|js|woff2?)(?:[?#]|$)/i;

/** The frontend takes comments at this path too, for the forms that WordPress renders. */
export const COMMENT_SCRIPT = '/wp-comments-post.php';

/** Whether two URLs have the same host, ignoring the scheme and `www.`. */
export function isSameHost(one: string, other: string): boolean {
  const hostOf = (url: string) => withoutScheme(url).split('/')[2]?.toLowerCase();
  return hostOf(one) === hostOf(other);
}

/** The base URL of WordPress's own pages. It is not the Site Address if that points to the frontend. */
export function backendHome(urls: SiteUrls): string {
  return isSameHost(urls.home, urls.wordpress) || isOnAliasDomain(urls) ? urls.home : urls.wordpress;
}

/** Whether these are the URLs of a language that has a domain of its own. */
export function isOnAliasDomain({ home, aliases }: SiteUrls): boolean {
  return aliases?.includes(home) ?? false;
}

/** Rewrites WordPress's URLs to the frontend's. Pages and what the relay answers change; wp-admin does not. */
export class LinkRewriter {
  /** Undefined if the frontend answers only pages. */
  readonly relayed: RelayedPaths | undefined;
  readonly #embedded: EmbeddedUrls;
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
    this.#embedded = new EmbeddedUrls([urls.home, urls.wordpress, urls.internal ?? [], urls.aliases ?? []].flat());
    this.relayed = urls.relay && new RelayedPaths(urls, urls.relay, (url) => this.pathOf(url));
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

  /** The path on WordPress's host of a script or a stylesheet that a page links to, with its query string. */
  pathOnHost(href: string): string | undefined {
    if (href.startsWith(`${this.#origin}/`)) return href.slice(this.#origin.length);
    const base = this.#urls.relay?.base ?? '';
    const [, path = '', search = ''] = href.startsWith(`${base}/`)
      ? (/^([^?#]*)([^#]*)/.exec(href.slice(base.length)) ?? [])
      : [];
    const file = this.relayed?.file(path);
    return file && file.target + search;
  }

  /** WordPress reached over http in a private network uses http in its own URLs, but visitors need https. */
  withWordPressScheme(url: string): string {
    const insecure = this.#origin.replace(/^https:/, 'http:');
    return url.startsWith(`${insecure}/`) ? this.#origin + url.slice(insecure.length) : url;
  }

  toFrontend(url: string): string {
    const relayed = this.#toRelayed(url);
    if (relayed !== undefined) return relayed;
    const onOtherSite = this.toOtherSite(url);
    if (onOtherSite !== undefined) return onOtherSite;
    const path = this.pagePathOf(url);
    if (path !== undefined) return this.#urls.frontend + path;
    const { internal } = this.#urls;
    if (internal && url.startsWith(`${internal}/`)) return backendHome(this.#urls) + url.slice(internal.length);
    return /^\/(?!\/)/.test(url) ? this.#origin + url : url;
  }

  /** Where visitors find a URL of another site of the network, or of another language's domain. Undefined for any other URL. */
  toOtherSite(url: string): string | undefined {
    const { otherSites, home } = this.#urls;
    if (!otherSites) return undefined;
    const absolute = /^\/(?!\/)/.test(url) ? new URL(home).origin + url : url;
    const { value: other, rest = '' } = sitesByHome(otherSites).find(absolute) ?? {};
    const own = `${withoutScheme(home)}/`;
    const isOwn = withoutScheme(absolute)
      .replace(/[?#]|$/, '/')
      .startsWith(own);
    if (!other || (isOwn && own.length > withoutScheme(other.home).length)) return undefined;
    const path = `/${rest.replace(/^[/\\]+/, '')}`;
    const isPage = !isBackendPath(path, this.#urls) && !FILE_EXTENSION.test(path);
    return isPage && other.frontend ? other.frontend + path : absolute;
  }

  /** Rewrites the URLs in attributes, scripts and styles. */
  rewriteHtml(html: string): string {
    if (!/=|<s(?:cript|tyle)/i.test(html)) return html;
    const rewriteUrl = (url: string) => {
      const rewritten = this.toFrontend(url);
      // A link to another site may have a page's URL in its query string, as a share button does.
      return rewritten === url && this.#urls.frontend
        ? url.replace(/\?.*/s, (query) => this.rewriteCode(query))
        : rewritten;
    };
    return rewriteHtmlUrls(html, rewriteUrl, (code) => this.rewriteCode(code));
  }

  /** For JavaScript, JSON and CSS. Only absolute URLs change. */
  rewriteCode(code: string): string {
    return this.#embedded.rewrite(code, (url) => this.toFrontend(url));
  }

  /** For plain text and Markdown, where a URL ends at a space, a quote or a bracket. */
  rewriteText(text: string): string {
    return text.replace(/https?:\/\/[^\s<>"'()[\]]+/g, (url) => this.toFrontend(url));
  }

  rewriteFile(file: FileRecord): FileRecord {
    if (!this.#urls.relay?.media) return file;
    const withUrl = <T extends { url: string }>(one: T) => ({ ...one, url: this.#toRelayed(one.url) ?? one.url });
    const sizes = Object.entries(file.sizes).map(([name, size]) => [name, withUrl(size)]);
    return { ...withUrl(file), sizes: Object.fromEntries(sizes) };
  }

  /** For custom fields, in which any string at any depth may be a URL or HTML. */
  rewriteData<T>(data: T): T {
    if (typeof data === 'string') {
      if (!/^https?:\S+$/.test(data)) return this.rewriteHtml(data) as T;
      const url = this.toFrontend(data);
      // A view may add a path to the home's URL, so the result gains no slash.
      return (data.endsWith('/') || url === '/' ? url : url.replace(/\/$/, '')) as T;
    }
    if (data === null || typeof data !== 'object') return data;
    if (Array.isArray(data)) return data.map((item) => this.rewriteData(item)) as T;
    return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, this.rewriteData(value)])) as T;
  }

  /** The frontend's URL for a file or an endpoint that it relays. */
  #toRelayed(given: string): string | undefined {
    const { relayed } = this;
    const { frontend, relay, wordpress, aliases } = this.#urls;
    const alias = aliases?.map((home) => new URL(home).origin).find((origin) => given.startsWith(`${origin}/`));
    const url = alias ? this.#origin + given.slice(alias.length) : given;
    const absolute = withoutScheme(/^\/(?!\/)/.test(url) ? this.#origin + url : url);
    const [origin, folder] = [withoutScheme(this.#origin), withoutScheme(wordpress)];
    if (absolute === folder + COMMENT_SCRIPT) return (relay?.base ?? frontend) + COMMENT_SCRIPT;
    if (!relayed || !relay) return undefined;

    const inFolder = absolute.startsWith(`${origin}/`)
      ? relayed.pathInFolder(absolute.slice(origin.length))
      : undefined;
    const whole = inFolder ?? this.pathOf(url);
    if (whole === undefined) return undefined;
    const [, path = '', search = ''] = /^([^?#]*)([^#]*)/.exec(whole) ?? [];
    const file = relayed.file(path);
    // Feeds and Open Graph need an image's absolute URL.
    if (file) return (file.kind === 'code' ? relay.base : frontend) + whole;
    const route = relayed.restRoute(path, search);
    // Scripts add their routes to the API's index, which is itself closed.
    const isRest = route !== undefined && (route === '/' || relayed.isOpenRoute(route));
    return isRest || relayed.script(path) || relayed.isFolder(path) ? relay.base + whole : undefined;
  }
}
