import { posix } from 'node:path';
import type { SiteUrls } from '../records/index.ts';
import { pathSegments, phpFieldName } from '../support/index.ts';

const BACKEND_FOLDER = /^(?:\/index\.php)?\/wp-(?:content|includes|admin|json)(?:\/|$)/;

const BACKEND_FILE = /\/(?:wp-[\w-]+|xmlrpc)\.php/;

/** The fast path: most pages have such a path, with no dot and no query string. */
const PLAIN_PAGE_PATH = /^[\w/-]*$/;

const SCRIPT = /(?<!^\/index)\.php(?:\/|$)/i;

/** Whether a path below the home is a script or one of WordPress's own folders, and not a page of the site. */
export function isBackendPath(pathAndSearch: string, { wordpress, pagesEndInPhp }: SiteUrls): boolean {
  if (PLAIN_PAGE_PATH.test(pathAndSearch) && !pathAndSearch.includes('wp-')) return false;
  const [written = ''] = pathAndSearch.split(/[?#]/, 1);
  const names = new URLSearchParams(pathAndSearch.slice(written.length)).keys();
  // A web server merges slashes and resolves dots before it looks for a script.
  const path = posix.normalize(written.replaceAll('\\', '/'));
  return (
    (pagesEndInPhp ? BACKEND_FILE : SCRIPT).test(path) ||
    [...names].some((name) => phpFieldName(name) === 'rest_route') ||
    [written, path].flatMap((one) => withoutWordPressFolder(one, wordpress)).some((rest) => BACKEND_FOLDER.test(rest))
  );
}

/** The path itself, and the path without each suffix of WordPress's folder that it begins with, as old links do. */
export function withoutWordPressFolder(path: string, wordpress: string): string[] {
  if (!path.includes('/wp-')) return [path];
  const segments = pathSegments(new URL(wordpress).pathname);
  const folders = segments.map((_, at) => `/${segments.slice(at).join('/')}`);
  return [
    path,
    ...folders.filter((folder) => path.startsWith(`${folder}/`)).map((folder) => path.slice(folder.length)),
  ];
}
