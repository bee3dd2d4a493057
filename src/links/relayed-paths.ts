import type { RelayOptions, SiteUrls } from '../records/index.ts';
import { percentDecode, phpFieldName, urlBasePath } from '../support/index.ts';

/** One of WordPress's files. `target` is its path on WordPress's host. */
export interface RelayedFile {
  target: string;
  /** Scripts, styles and fonts are `code`. Images and other files are an `asset` beside code, or else an `upload`. */
  kind: 'code' | 'asset' | 'upload';
}

interface Folder {
  /** On WordPress's host, with a final slash. */
  target: string;
  /** Below the frontend's home, with a final slash. */
  path: string;
  isUploads: boolean;
}

const CODE = /\.(?:m?js|css|wasm|woff2?|[ot]tf|eot)$/i;
const ASSET = /\.(?:png|jpe?g|gif|webp|avif|svg|ico|cur|mp[34]|webm|og[gv]|wav)$/i;
/** Plugins keep logs and backups among the uploads. */
const UPLOAD = /\.(?!(?:log|sql|bak|ini|conf|config|env|wpress)$)\w+$/i;
/** What a web server may run, hide, or read as a way out of the folder. */
const UNSAFE_FILE =
  /\.(?:ph(?:p\d*|ps|t|tml|ar)|cgi|pl|py|sh|aspx?|jsp|shtml)(?![\w-])|\/[./]|[\\;?#\p{Cc}]|%[\da-f]{2}/iu;
const SCRIPT = /^\/wp-admin\/admin-(?:ajax|post)\.php$/;
/** The API's index, core's own namespaces, and oEmbed's proxy. */
const CORE_ROUTE = /^\/*(?:$|(?:wp|wp-(?:site-health|block-editor|abilities|sync)|batch|oembed)(?:\/|$))/i;
const OWN_ROUTE = /^\/*wp-node(?:\/|$)/i;

/** Maps the frontend's paths for files, AJAX and REST to WordPress's, and says which of them are open. */
export class RelayedPaths {
  readonly #urls: SiteUrls;
  readonly #relay: RelayOptions;
  readonly #folders: Folder[];

  /** @param pathOf Gives the path of a URL below WordPress's home. */
  constructor(urls: SiteUrls, relay: RelayOptions, pathOf: (url: string) => string | undefined) {
    this.#urls = urls;
    this.#relay = relay;
    const { host } = new URL(urls.wordpress);
    // A folder on another host, such as a CDN, stays there.
    const folders = [relay.uploads, ...relay.codeFolders].filter(
      (url) => URL.parse(url, urls.wordpress)?.host === host,
    );
    this.#folders = folders
      .map((url) => {
        const target = new URL(url, urls.wordpress).pathname.replace(/\/?$/, '/');
        return { target, path: pathOf(url.replace(/\/?$/, '/')) ?? target, isUploads: url === relay.uploads };
      })
      .filter(({ path }) => path !== '/');
  }

  /** The frontend's path for a path on WordPress's host, if that is in one of the folders. */
  pathInFolder(target: string): string | undefined {
    const folder = this.#folders.find((one) => `${target}/`.startsWith(one.target));
    return folder && folder.path.slice(0, -1) + target.slice(folder.target.length - 1);
  }

  /** The path on WordPress's host, if the path is in one of the folders. A stylesheet may use WordPress's own path. */
  targetInFolder(path: string): string | undefined {
    const folder = this.#folders.find((one) => path.startsWith(one.path));
    if (folder) return folder.target + path.slice(folder.path.length);
    return this.#folders.some(({ target }) => path.startsWith(target)) ? path : undefined;
  }

  /** The file at a path, if the frontend may serve it. */
  file(path: string): RelayedFile | undefined {
    const target = this.targetInFolder(path);
    const decoded = percentDecode(target ?? '');
    if (!target || /%2f/i.test(target) || UNSAFE_FILE.test(decoded)) return undefined;
    if (CODE.test(decoded)) return { target, kind: 'code' };
    if (!this.#isUpload(target)) return ASSET.test(decoded) ? { target, kind: 'asset' } : undefined;
    return this.#relay.media && UPLOAD.test(decoded) ? { target, kind: 'upload' } : undefined;
  }

  isUpload(path: string): boolean {
    return this.#isUpload(this.targetInFolder(path) ?? '');
  }

  /** Whether a path names a folder, to which a script adds the names of files. */
  isFolder(path: string): boolean {
    const target = this.targetInFolder(path.replace(/\/?$/, '/'));
    return (
      target !== undefined && !/\.\w+$|\/wp-admin(?:\/|$)/.test(path) && (this.#relay.media || !this.#isUpload(target))
    );
  }

  /** The path on WordPress's host of admin-ajax.php or admin-post.php. */
  script(path: string): string | undefined {
    const script = path.slice(path.indexOf('/wp-admin/'));
    const folder = urlBasePath(this.#urls.wordpress);
    const isInPlace = folder.endsWith(path.slice(0, -script.length));
    return this.#relay.requests && SCRIPT.test(script) && isInPlace ? folder + script : undefined;
  }

  /** The REST route that a URL asks for, whether or not it is open. */
  restRoute(path: string, search: string): string | undefined {
    if (!this.#relay.requests) return undefined;
    const named = [...new URLSearchParams(search)].findLast(([name]) => phpFieldName(name) === 'rest_route');
    const rest = path.replace(/^\/index\.php(?=\/|$)/, '');
    const prefix = `/${this.#relay.restPrefix}`;
    if (`${rest}/`.startsWith(`${prefix}/`)) return named?.[1] ?? percentDecode(rest.slice(prefix.length) || '/');
    return rest === '' || rest === '/' ? named?.[1] : undefined;
  }

  isOpenRoute(route: string): boolean {
    const name = route.replace(/^\/+|\/+$/g, '');
    const matches = (pattern: string) => {
      const listed = pattern.replace(/^\//, '');
      return listed.endsWith('*') ? name.startsWith(listed.slice(0, -1)) : name === listed;
    };
    if (OWN_ROUTE.test(route) || !/^\/[^\\\p{Cc}]*$/u.test(route)) return false;
    return !CORE_ROUTE.test(route) || this.#relay.restRoutes.some(matches);
  }

  #isUpload(target: string): boolean {
    return this.#folders.some((folder) => folder.isUploads && target.startsWith(folder.target));
  }
}
