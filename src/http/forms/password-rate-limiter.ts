import { LRUCache } from 'lru-cache';

const MOST_GUESSES = 10;
const WINDOW_MILLISECONDS = 600_000;
const VISITORS_KNOWN = 50_000;

/** Counts each visitor's tries at each post's password. */
export class PasswordRateLimiter {
  readonly #tries = new LRUCache<string, { count: number; until: number }>({ max: VISITORS_KNOWN });

  /**
   * Counts a try before it is checked, so that many at once gain nothing.
   * @returns The seconds that the visitor must wait, or 0.
   */
  hit(address: string | undefined, post: number): number {
    const key = keyOf(address, post);
    const known = this.#tries.get(key);
    const tries = known && known.until > Date.now() ? known : { count: 0, until: Date.now() + WINDOW_MILLISECONDS };
    tries.count += 1;
    this.#tries.set(key, tries);
    return tries.count > MOST_GUESSES ? Math.ceil((tries.until - Date.now()) / 1000) : 0;
  }

  /** A right password costs nothing, since a whole office may share an address. */
  undoHit(address: string | undefined, post: number): void {
    const tries = this.#tries.get(keyOf(address, post));
    if (tries) tries.count -= 1;
  }
}

/** One IPv6 subscriber has a whole /64 to send from. */
function keyOf(address: string | undefined, post: number): string {
  const canonical = address?.includes(':') && URL.parse(`http://[${address}]`)?.hostname.slice(1, -1);
  if (!canonical) return `${post} ${address}`;
  const zeros = ':0'.repeat(8 - canonical.split(':').filter(Boolean).length);
  return `${post} ${canonical.replace('::', `${zeros}:`).split(':').filter(Boolean).slice(0, 4)}`;
}
