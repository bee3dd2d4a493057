import type { SiteUrls } from '../records/index.ts';
import { percentDecode, phpFieldName, urlBasePath } from '../support/index.ts';

/** WordPress's login cookies, its password cookie, which would bypass the limit on guesses, and the frontend's own. */
const WITHHELD = /^(?:__\w+-)?(?:wordpress(?!_test_cookie)|wp-postpass|wp-settings-|wp-node-)/i;

function mayPass(pair: string, { relay }: SiteUrls): boolean {
  const name = phpFieldName(percentDecode(pair.split('=', 1).join().trim()));
  return name !== '' && !WITHHELD.test(name) && !relay?.loginCookies.includes(name);
}

/** A visitor's Cookie header without the cookies that must not reach WordPress. */
export function cookiesForWordPress(header: string | null | undefined, urls: SiteUrls): string {
  // Some servers also split a Cookie header at commas.
  const pairs = (header ?? '')
    .split(';')
    .filter((pair) => pair.split(/,(?=[^,=]*=)/).every((one) => mayPass(one, urls)));
  return pairs.join(';').trim();
}

/** WordPress's Set-Cookie headers, one on each line, with the frontend's host and path. */
export function cookiesForFrontend(headers: string | undefined, urls: SiteUrls): { 'set-cookie'?: string } {
  const [from, to] = [urlBasePath(urls.home), urlBasePath(urls.frontend)];
  const toFrontendPath = (path: string) =>
    (`${path}/`.startsWith(`${from}/`) ? to + path.slice(from.length) : to) || '/';
  const lines = (headers ?? '')
    .split('\n')
    .filter((line) => urls.relay?.requests && mayPass(line, urls))
    .map((line) =>
      line
        .replace(/[^\t -~\x80-\xff]/g, '')
        .replace(/;\s?domain=[^;]*/gi, '')
        .replace(/(?<=;\s?path=)[^;]*/i, toFrontendPath),
    );
  return lines.length > 0 ? { 'set-cookie': lines.join('\n') } : {};
}

/** The Cookie header that a browser would send after these Set-Cookie headers. */
export function withSetCookies(header: string, setCookies: string | undefined): string {
  const toEntry = (pair: string) => [pair.split('=', 1).join().trim(), pair.trim()] as const;
  const cookies = new Map(header.split(';').map(toEntry));
  for (const line of setCookies?.split('\n') ?? []) {
    const [name, pair] = toEntry(line.split(';', 1).join());
    if (/;\s?max-age=(?:0|-)/i.test(line)) cookies.delete(name);
    else cookies.set(name, pair);
  }
  return [...cookies.values()].filter(Boolean).join('; ');
}
