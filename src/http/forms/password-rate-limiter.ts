import { LRUCache } from 'lru-cache';

const MAX_ATTEMPTS = 10;
const WINDOW_MILLISECONDS = 600_000;
const MAX_TRACKED_CLIENTS = 50_000;

/** Limits password attempts for each IP address and post. */
export class PasswordRateLimiter {
  readonly #attempts = new LRUCache<string, { count: number; expires: number }>({ max: MAX_TRACKED_CLIENTS });

  /**
   * Counts an attempt before the password is checked, so that parallel attempts cannot exceed the limit.
   * @returns The seconds that the visitor must wait, or 0.
   */
  hit(ip: string | undefined, post: number): number {
    const key = keyOf(ip, post);
    const existing = this.#attempts.get(key);
    const attempts =
      existing && existing.expires > Date.now() ? existing : { count: 0, expires: Date.now() + WINDOW_MILLISECONDS };
    attempts.count += 1;
    this.#attempts.set(key, attempts);
    return attempts.count > MAX_ATTEMPTS ? Math.ceil((attempts.expires - Date.now()) / 1000) : 0;
  }

  /** A correct password does not count, because a whole office may share one IP address. */
  undoHit(ip: string | undefined, post: number): void {
    const attempts = this.#attempts.get(keyOf(ip, post));
    if (attempts) attempts.count -= 1;
  }
}

/** IPv6 addresses are grouped by /64, because one subscriber has a whole /64. */
function keyOf(ip: string | undefined, post: number): string {
  const canonical = ip?.includes(':') && URL.parse(`http://[${ip}]`)?.hostname.slice(1, -1);
  if (!canonical) return `${post} ${ip}`;
  const zeros = ':0'.repeat(8 - canonical.split(':').filter(Boolean).length);
  return `${post} ${canonical.replace('::', `${zeros}:`).split(':').filter(Boolean).slice(0, 4)}`;
}
