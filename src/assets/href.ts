const SUFFIX = /[?#].*/s;

export function isUrl(href: string): boolean {
  return /^(https?:)?\/\//.test(href);
}

/** `/app.js`, `./app.js` and `app.js` are one name. */
export function tidy(name: string): string {
  return name.replaceAll('\\', '/').replace(/^(\.?\/)+/, '');
}

export function pathOf(href: string): string {
  return tidy(href.replace(SUFFIX, ''));
}

/** The query and fragment, as in `icons.svg#search`. */
export function suffixOf(href: string): string {
  return SUFFIX.exec(href)?.[0] ?? '';
}

export function withSuffix(href: string, suffix: string): string {
  return href + (href.includes('?') ? suffix.replace(/^\?/, '&') : suffix);
}

export function decodePath(path: string): string | undefined {
  try {
    return decodeURIComponent(path);
  } catch {
    return undefined;
  }
}
