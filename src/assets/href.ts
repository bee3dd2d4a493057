const SUFFIX = /[?#].*/s;

export function isUrl(href: string): boolean {
  return /^(https?:)?\/\//.test(href);
}

/** `/app.js`, `./app.js` and `app.js` are one name. */
export function normalizeAssetName(name: string): string {
  return name.replaceAll('\\', '/').replace(/^(\.?\/)+/, '');
}

export function withoutQueryAndHash(href: string): string {
  return normalizeAssetName(href.replace(SUFFIX, ''));
}

/** The query and fragment, as in `icons.svg#search`. */
export function queryAndHashOf(href: string): string {
  return SUFFIX.exec(href)?.[0] ?? '';
}

export function appendQueryAndHash(href: string, suffix: string): string {
  return href + (href.includes('?') ? suffix.replace(/^\?/, '&') : suffix);
}

export function decodePath(path: string): string | undefined {
  try {
    return decodeURIComponent(path);
  } catch {
    return undefined;
  }
}
