import { backendHome, publicUrlOf, withoutWordPressFolder } from '../../links/index.ts';
import type { Redirect, RequestUrl, ResolvedUrl } from '../../query/index.ts';
import type { Site } from '../../records/index.ts';
import { percentDecode } from '../../support/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';

const ADMIN_OR_FILE_PATH = /^\/(?:wp-admin(?:\/|$)|wp-login\.php$|wp-(?:content|includes)\/.)/s;

/** The part of a path below WordPress's folder, if the path names an admin screen or one of WordPress's files. */
export function backendPathOf(site: Site, path: string): string | undefined {
  return withoutWordPressFolder(path, site.urls.wordpress).find((rest) => ADMIN_OR_FILE_PATH.test(rest));
}

/** A redirect to the same path on the backend, unless the backend has the frontend's URL. */
export function redirectToBackend(site: Site, pathAndSearch: string): Redirect | undefined {
  const home = backendHome(site.urls);
  return home === publicUrlOf(site) ? undefined : { kind: 'redirect', status: 302, location: home + pathAndSearch };
}

/** Redirects editors to wp-admin, and old links to uploads to the backend's files. */
export function redirectAdminOrFile(
  { site, links, warn }: SourceConnection,
  { path, search }: RequestUrl,
): ResolvedUrl | undefined {
  const inFolder = links.relayed?.targetInFolder(path);
  const rest = backendPathOf(site, path) ?? inFolder;
  const isAdmin = /^\/wp-(?:admin|login)/.test(rest ?? '');
  if (!rest || (!isAdmin && /\.php|\/$/i.test(percentDecode(rest)))) return undefined;

  const target = inFolder
    ? new URL(site.urls.wordpress).origin + inFolder
    : site.urls.wordpress + (rest === '/wp-admin' ? '/wp-admin/' : rest);
  const frontend = publicUrlOf(site);
  if (frontend && target.replace(/^https?/, '').startsWith(`${frontend.replace(/^https?/, '')}${path}`)) {
    warn(
      "WordPress Address is the frontend's own, so wp-admin and uploads cannot be redirected. Give WordPress an address of its own, or have the proxy in front send it /wp-admin, /wp-login.php, /wp-content and /wp-includes.",
    );
    return undefined;
  }
  return { kind: 'redirect', status: isAdmin ? 302 : 301, location: target + search };
}
