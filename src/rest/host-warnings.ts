import { toPlainText } from '../html/index.ts';
import type { ExtractedJson } from './extract-json.ts';
import type { HttpResponse } from './transport.ts';

/** The kinds of host problem that wp-node can work around. */
export type HostWarningKind =
  'redirect' | 'basicAuth' | 'restUrl' | 'strayOutput' | 'rateLimit' | 'cache' | 'siteAddress' | 'phpPages';

/** Warnings about a host. Each kind is logged once, even if it recurs with another message. */
export class HostWarnings {
  readonly #seen = new Map<HostWarningKind, string>();
  readonly #warn: (message: string) => void;

  constructor(warn: (message: string) => void) {
    this.#warn = warn;
  }

  add(kind: HostWarningKind, message: string | undefined): void {
    if (message === undefined || this.#seen.has(kind)) return;
    this.#seen.set(kind, message);
    this.#warn(message);
  }

  get(kind: HostWarningKind): string | undefined {
    return this.#seen.get(kind);
  }
}

const PHP_MESSAGE =
  /\b(?:Notice|Warning|Deprecated|Strict Standards|(?:Fatal|Parse|WordPress database) error):.{0,240}/;

/** The first PHP error message in a body. Nothing else is quoted, since a debugging dump may hold credentials. */
export function phpMessageIn(body: string): string | undefined {
  return PHP_MESSAGE.exec(toPlainText(body.slice(0, 4000)))?.[0].trim();
}

export function strayOutputWarning({ before, after }: ExtractedJson): string | undefined {
  if (before === '' && /^[ \t\r\n]*$/.test(after)) return undefined;
  const noise = `${before}\n${after}`;
  const message = phpMessageIn(noise);
  if (message) {
    return `WordPress prints a PHP message around its JSON, which is skipped (${message}). Set WP_DEBUG_DISPLAY to false and display_errors to Off.`;
  }
  return noise.includes('\uFEFF')
    ? 'WordPress prints a byte-order mark around its JSON, which is skipped. Save the PHP file that has it, often wp-config.php or functions.php, as UTF-8 without one.'
    : 'WordPress prints stray text around its JSON, which is skipped. Look for a plugin that echoes, or a blank line outside <?php in wp-config.php or functions.php.';
}

const CACHE_HEADER = /^(?:cache-status|[\w-]+-cache(?:-status)?)$/;

/** Every REST read has a unique URL, so a cache hit means that the cache ignores part of the URL. */
export function restCacheWarning({ headers }: HttpResponse): string | undefined {
  const [name, value] =
    Object.entries(headers).find(([name, value = '']) => CACHE_HEADER.test(name) && /hit|miss/i.test(value)) ??
    (headers.age ? ['age', headers.age] : []);
  if (!name) return undefined;
  return /hit/i.test(value ?? '') || Number(headers.age) > 0
    ? `A cache in front of the REST API (${name}: ${value}) answers from its store whatever it is asked, so a purged page may show old content. Exclude rest_route and /wp-json/ from it.`
    : `A cache stands in front of the REST API (${name}: ${value}). Each request passes it by an address of its own; to save it filling up, exclude rest_route and /wp-json/ from it.`;
}
