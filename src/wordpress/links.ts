import { rewriteLinkedData, rewriteUrls } from './html.ts';

export interface Addresses {
  /** WordPress's Site Address, which its links to pages begin with. */
  home: string;
  /** WordPress Address: where wp-admin and the files are. */
  wordpress: string;
  /** Where this server reaches WordPress, if that is by another name. */
  internal?: string;
  /** The frontend's address, or '' for root-relative links. */
  frontend: string;
}

const BACKEND_PATH = /^\/(?:[^/?]+\/)*?(?:wp-(?:content|includes|admin|json)(?:[/?]|$)|(?:wp-[\w-]+|xmlrpc)\.php)/;
/** Each spelling that PHP reads as `rest_route`. */
const REST_QUERY = /[?&][+ ]*rest[_. +[]route[=[\0]/;
const FILE =
  /^[^?#]*\.(?:jpe?g|png|gif|webp|avif|heic|svg|ico|pdf|zip|gz|docx?|xlsx?|pptx?|od[tsp]|csv|epub|mp[34]|m4[av]|og[gv]|wav|webm|mov|vtt|css|js|woff2?)(?:[?#]|$)/i;

/** Whether a path below the home is WordPress's own machinery, and not a page of the site. */
export function isBackendPath(path: string): boolean {
  return BACKEND_PATH.test(path) || REST_QUERY.test(path);
}

/** An address with more in its query string, before any fragment. */
export function withParameter(link: string, parameter: string): string {
  return link.replace(/^[^#]*/, (url) => `${url}${url.includes('?') ? '&' : '?'}${parameter}`);
}

/** Whether two addresses are on one host, whatever their schemes and with or without www. */
export function isSameHost(one: string, other: string): boolean {
  const hostOf = (url: string) => withoutScheme(url).split('/')[2]?.toLowerCase();
  return hostOf(one) === hostOf(other);
}

/** Where a visitor finds WordPress's own front end. Its Site Address will not do if that is the frontend. */
export function backendHome({ home, wordpress }: Addresses): string {
  return isSameHost(home, wordpress) ? home : wordpress;
}

/** Moves addresses from WordPress to the frontend. Pages move; files and wp-admin stay. */
export class Links {
  readonly #addresses: Addresses;
  readonly #homes: string[];
  readonly #origin: string;

  constructor(addresses: Addresses) {
    this.#addresses = addresses;
    this.#origin = new URL(addresses.wordpress).origin;
    this.#homes = [addresses.home, addresses.wordpress, addresses.internal ?? []].flat().map(withoutScheme);
  }

  /** The path of `url` below WordPress's home, with query and fragment, if it is below it. */
  pathOf(url: string): string | undefined {
    const address = withoutScheme(/^\/(?!\/)/.test(url) ? new URL(this.#addresses.home).origin + url : url);
    for (const home of this.#homes) {
      const rest = address.slice(home.length);
      // Two leading slashes would make a root-relative link lead to another host.
      if (address.startsWith(home) && /^([/?#]|$)/.test(rest)) return `/${rest.replace(/^[/\\]+/, '')}`;
    }
    return undefined;
  }

  toFrontend(url: string): string {
    const path = this.pathOf(url);
    if (path !== undefined && !isBackendPath(path) && !FILE.test(path)) return this.#addresses.frontend + path;
    const { internal } = this.#addresses;
    if (internal && url.startsWith(`${internal}/`)) return backendHome(this.#addresses) + url.slice(internal.length);
    return /^\/(?!\/)/.test(url) ? this.#origin + url : url;
  }

  inHtml(html: string): string {
    return html.includes('=') ? rewriteUrls(html, (url) => this.toFrontend(url)) : html;
  }

  /** SEO plugins also put addresses in `<meta>` tags and in JSON-LD. */
  inHead(html: string): string {
    const inJson = (json: string) => {
      try {
        return JSON.stringify(this.inData(JSON.parse(json))).replaceAll('<', '\\u003c');
      } catch {
        return json;
      }
    };
    return rewriteLinkedData(
      rewriteUrls(html, (url) => this.toFrontend(url), true),
      inJson,
    );
  }

  /** For custom fields, in which any string at any depth may be an address or markup. */
  inData<T>(data: T): T {
    if (typeof data === 'string') return (/^https?:\S+$/.test(data) ? this.toFrontend(data) : this.inHtml(data)) as T;
    if (data === null || typeof data !== 'object') return data;
    if (Array.isArray(data)) return data.map((item) => this.inData(item)) as T;
    return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, this.inData(value)])) as T;
  }
}

/** Old content often links to the same site over http, or without its www. */
function withoutScheme(url: string): string {
  return url.replace(/^(?:https?:)?\/\/(?:www\.)?/i, '//');
}
