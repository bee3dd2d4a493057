import { backendHome, publicUrlOf, withoutWordPressFolder } from '../../links/index.ts';
import type { Redirect, RequestUrl, ResolvedUrl } from '../../query/index.ts';
import type { Site } from '../../records/index.ts';
import { percentDecode } from '../../support/index.ts';
import type { Connection } from '../../wordpress/index.ts';

const OWN_PATH = /^\/(?:wp-admin(?:\/|$)|wp-login\.php$|wp-(?:content|includes)\/.)/s;

/** The part of a path that is below WordPress's own folder, if it is one of WordPress's screens or files. */
export function backendPathOf(site: Site, path: string): string | undefined {
  return withoutWordPressFolder(path, site.urls.wordpress).find((rest) => OWN_PATH.test(rest));
}

/** A redirect to the same path on WordPress's host, unless that is the frontend's own. */
export function redirectToBackend(site: Site, pathAndSearch: string): Redirect | undefined {
  const home = backendHome(site.urls);
  return home === publicUrlOf(site) ? undefined : { kind: 'redirect', status: 302, location: home + pathAndSearch };
}

/** Sends editors to wp-admin, and old links to uploads to where the files are. */
export function redirectAdminOrFile({ site, warn }: Connection, { path, search }: RequestUrl): ResolvedUrl | undefined {
  const rest = backendPathOf(site, path);
  const isScreen = /^\/wp-(?:admin|login)/.test(rest ?? '');
  if (!rest || (!isScreen && /\.php|\/$/i.test(percentDecode(rest)))) return undefined;

  const target = site.urls.wordpress + (rest === '/wp-admin' ? '/wp-admin/' : rest);
  const frontend = publicUrlOf(site);
  if (frontend && target.replace(/^https?/, '').startsWith(`${frontend.replace(/^https?/, '')}${path}`)) {
    warn(
      "WordPress Address is the frontend's own, so wp-admin and uploads cannot be redirected. Give WordPress an address of its own, or have the proxy in front send it /wp-admin, /wp-login.php, /wp-content and /wp-includes.",
    );
    return undefined;
  }
  return { kind: 'redirect', status: isScreen ? 302 : 301, location: target + search };
}
