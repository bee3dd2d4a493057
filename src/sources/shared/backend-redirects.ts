import { backendHome, publicAddress, withoutOwnFolder } from '../../links/index.ts';
import type { Address, Redirect, Resolution } from '../../query/index.ts';
import type { Site } from '../../records/index.ts';
import { decode } from '../../support/index.ts';
import type { Connection } from '../../wordpress/index.ts';

const OWN_PATH = /^\/(?:wp-admin(?:\/|$)|wp-login\.php$|wp-(?:content|includes)\/.)/s;

/** The part of a path that is below WordPress's own folder, if it is one of WordPress's screens or files. */
export function belowWordPress(site: Site, path: string): string | undefined {
  return withoutOwnFolder(path, site.addresses.wordpress).find((rest) => OWN_PATH.test(rest));
}

/** A redirect to the same path on WordPress's host, unless that is the frontend's own. */
export function toWordPress(site: Site, pathAndSearch: string): Redirect | undefined {
  const home = backendHome(site.addresses);
  return home === publicAddress(site) ? undefined : { kind: 'redirect', status: 302, location: home + pathAndSearch };
}

/** Sends editors to wp-admin, and old links to uploads to where the files are. */
export function signpost({ site, warn }: Connection, { path, search }: Address): Resolution | undefined {
  const rest = belowWordPress(site, path);
  const isScreen = /^\/wp-(?:admin|login)/.test(rest ?? '');
  if (!rest || (!isScreen && /\.php|\/$/i.test(decode(rest)))) return undefined;

  const target = site.addresses.wordpress + (rest === '/wp-admin' ? '/wp-admin/' : rest);
  const frontend = publicAddress(site);
  if (frontend && target.replace(/^https?/, '').startsWith(`${frontend.replace(/^https?/, '')}${path}`)) {
    warn(
      "WordPress Address is the frontend's own, so wp-admin and uploads cannot be redirected. Give WordPress an address of its own, or have the proxy in front send it /wp-admin, /wp-login.php, /wp-content and /wp-includes.",
    );
    return undefined;
  }
  return { kind: 'redirect', status: isScreen ? 302 : 301, location: target + search };
}
