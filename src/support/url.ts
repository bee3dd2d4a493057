import { isUtf8 } from 'node:buffer';

/** An address with more in its query string, before any fragment. */
export function addQueryParam(link: string, parameter: string): string {
  return link.replace(/^[^#]*/, (url) => `${url}${url.includes('?') ? '&' : '?'}${parameter}`);
}

/** Percent-decodes what it can, and leaves the rest. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  // decodeURIComponent throws at bytes that are no UTF-8, and an address can hold a thousand runs of those.
  return text.replace(/(?:%[\da-f]{2})+/gi, (encoded) => {
    const bytes = Buffer.from(encoded.replaceAll('%', ''), 'hex');
    return isUtf8(bytes) ? bytes.toString() : encoded;
  });
}

export function pathSegments(path: string): string[] {
  return path.match(/[^/]+/g) ?? [];
}

/** The path of a site's address without its last slash, and so empty at a host's root. */
export function urlBasePath(url: string): string {
  return URL.parse(url)?.pathname.replace(/\/$/, '') ?? '';
}

/** What `set` would make of `params` for each pair in `added`. `set` itself reads all parameters every time. */
export function mergeParams(params: URLSearchParams, added: [string, string][]): URLSearchParams {
  const values = new Map(added);
  const unplaced = new Map(values);
  const merged = new URLSearchParams();
  for (const [name, value] of params) {
    if (!values.has(name) || unplaced.delete(name)) merged.append(name, values.get(name) ?? value);
  }
  for (const [name, value] of unplaced) merged.append(name, value);
  return merged;
}
