import { hash, timingSafeEqual } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { Webhook } from 'standardwebhooks';

/** A signature is good for five minutes either side of its timestamp. */
const SIGNATURE_LIFE = 10 * 60_000;
const SIGNATURES_KNOWN = 100_000;
const DELIVERY = 'delivery:';

/** The secret shared with WordPress, and the two ways to prove that one has it. */
export class SecretVerifier {
  readonly #digest: Buffer;
  readonly #webhook: Webhook;
  readonly #seen = new LRUCache<string, true>({
    maxSize: SIGNATURES_KNOWN,
    sizeCalculation: () => 1,
    ttl: SIGNATURE_LIFE,
  });
  readonly #announce: (tag: string) => Promise<void>;

  /** @param announce Purges a tag on every instance. That is how the others learn that a signature is spent. */
  constructor(secret: string, announce: (tag: string) => Promise<void>) {
    this.#announce = announce;
    this.#digest = hash('sha256', secret, 'buffer');
    // Standard Webhooks spells a key as whsec_ and base64. Any other secret is its own key.
    const key = secret.startsWith('whsec_')
      ? Buffer.from(secret.slice('whsec_'.length), 'base64')
      : Buffer.from(secret);
    this.#webhook = new Webhook(new Uint8Array(key), { format: 'raw' });
  }

  isBearer(authorization: string | undefined): boolean {
    const token = /^Bearer +(.+)$/i.exec(authorization ?? '')?.[1];
    return token !== undefined && timingSafeEqual(hash('sha256', token, 'buffer'), this.#digest);
  }

  /** Whether the body is signed, lately, and for the first time. */
  async isSigned(body: string, headers: Record<string, string>): Promise<boolean> {
    try {
      this.#webhook.verify(body, headers);
    } catch (error) {
      // The library parses the body once its signature has passed. A bad body is the caller's to report.
      if (!(error instanceof SyntaxError)) return false;
    }
    const delivery = `${DELIVERY}${headers['webhook-id']} ${Number.parseInt(headers['webhook-timestamp'] ?? '', 10)}`;
    if (this.#seen.has(delivery)) return false;
    await this.#announce(delivery);
    return true;
  }

  markDelivered(tags: readonly string[]): void {
    for (const tag of tags) if (tag.startsWith(DELIVERY)) this.#seen.set(tag, true);
  }
}
