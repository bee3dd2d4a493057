import { isUtf8 } from 'node:buffer';

/** Appends a parameter to a URL's query string, before any fragment. */
export function addQueryParam(link: string, parameter: string): string {
  return link.replace(/^[^#]*/, (url) => `${url}${url.includes('?') ? '&' : '?'}${parameter}`);
}

/** Percent-decodes what it can, and leaves the rest. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  // decodeURIComponent throws on invalid UTF-8, which is slow, and a URL can hold a thousand such runs.
  return text.replace(/(?:%[\da-f]{2})+/gi, (encoded) => {
    const bytes = Buffer.from(encoded.replaceAll('%', ''), 'hex');
    return isUtf8(bytes) ? bytes.toString() : encoded;
  });
}

export function pathSegments(path: string): string[] {
  return path.match(/[^/]+/g) ?? [];
}

/** The path of a site's URL without a trailing slash. Empty at a host's root. */
export function urlBasePath(url: string): string {
  return URL.parse(url)?.pathname.replace(/\/$/, '') ?? '';
}

/** The result of `params.set()` for each pair in `added`, in linear time. `set()` scans all parameters on each call. */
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
