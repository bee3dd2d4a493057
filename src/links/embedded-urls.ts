import { percentDecode } from '../support/index.ts';

const MAX_URL_LENGTH = 2000;
/** A slash as HTML, JSON and JSON within JSON write it. */
const PLAIN_SLASH = String.raw`\\{0,7}/|\\u002F`;
const PLAIN_CHARACTER = String.raw`[^\s"'\x60<>()\\,;/]`;
/** The same after `encodeURIComponent()`. An encoded quote, bracket or backslash ends the URL. */
const ENCODED_SLASH = '(?:%5C){0,7}%2F';
const ENCODED_CHARACTER = String.raw`[\w.~-]|%(?!2[0279CF]|3[BCE]|5C)[\dA-F]{2}`;

/** Finds the URLs of some hosts in scripts, styles, JSON and attributes, however they are escaped. */
export class EmbeddedUrls {
  readonly #names: string[];
  readonly #pattern: RegExp;

  constructor(urls: string[]) {
    this.#names = [...new Set(urls.map((url) => new URL(url).hostname.replace(/^www\./, '')))];
    const host = `(?:www\\.)?(?:${this.#names.map((name) => name.replace(/\W/g, '\\$&')).join('|')})`;
    const url = (colon: string, slash: string, character: string, group: number) =>
      // After a slash, a URL is part of another one's path. After another scheme, it is not a page.
      `(?:(?<!/)https?${colon}|(?<![:/\\\\]|%3A|%5C|%2F))(${slash})\\${group}${host}(?:\\${group}|${character}){0,${MAX_URL_LENGTH}}`;
    const [plain, encoded] = [
      url(':', PLAIN_SLASH, PLAIN_CHARACTER, 1),
      url('%3A', ENCODED_SLASH, ENCODED_CHARACTER, 2),
    ];
    this.#pattern = new RegExp(`${plain}|${encoded}`, 'gi');
  }

  /** Passes each URL through `rewrite`, and escapes the result as the original was. */
  rewrite(text: string, rewrite: (url: string) => string): string {
    if (!this.#names.some((name) => text.includes(name))) return text;
    return text.replace(this.#pattern, (source, plainSlash?: string, encodedSlash?: string) => {
      const slash = plainSlash ?? encodedSlash ?? '/';
      const segments = source.split(slash);
      const url = (encodedSlash ? segments.map(percentDecode) : segments).join('/');
      const rewritten = rewrite(url);
      if (rewritten === url) return source;
      // A script may add a path to the home's URL, so the result gains no slash.
      const parts = (url.endsWith('/') ? rewritten : rewritten.replace(/\/$/, '')).split('/');
      return (encodedSlash ? parts.map(encodeURIComponent) : parts).join(slash);
    });
  }
}
