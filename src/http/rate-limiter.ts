import { createLru } from '../support/index.ts';

const MAX_TRACKED_CLIENTS = 50_000;

/** Limits the attempts of each IP address in a window of time. Each process counts by itself. */
export class RateLimiter {
  readonly #attempts = createLru<{ count: number; expires: number }>(MAX_TRACKED_CLIENTS);
  readonly #maxAttempts: number;
  readonly #seconds: number;

  constructor(maxAttempts: number, seconds: number) {
    this.#maxAttempts = maxAttempts;
    this.#seconds = seconds;
  }

  /**
   * Counts an attempt before it is made, so that parallel attempts cannot exceed the limit.
   * @param subject Attempts at different subjects, such as posts, are counted apart.
   * @returns The seconds that the visitor must wait, or 0.
   */
  hit(ip: string | undefined, subject = 0): number {
    const key = `${subject} ${networkOf(ip)}`;
    const existing = this.#attempts.get(key);
    const attempts =
      existing && existing.expires > Date.now() ? existing : { count: 0, expires: Date.now() + this.#seconds * 1000 };
    attempts.count += 1;
    this.#attempts.set(key, attempts);
    return attempts.count > this.#maxAttempts ? Math.ceil((attempts.expires - Date.now()) / 1000) : 0;
  }

  undoHit(ip: string | undefined, subject = 0): void {
    const attempts = this.#attempts.get(`${subject} ${networkOf(ip)}`);
    if (attempts) attempts.count -= 1;
  }
}

/** IPv6 addresses are grouped by /64, because one subscriber has a whole /64. */
function networkOf(ip: string | undefined): string | undefined {
  const canonical = ip?.includes(':') && URL.parse(`http://[${ip}]`)?.hostname.slice(1, -1);
  if (!canonical) return ip;
  const zeros = ':0'.repeat(8 - canonical.split(':').filter(Boolean).length);
  return String(canonical.replace('::', `${zeros}:`).split(':').filter(Boolean).slice(0, 4));
}
