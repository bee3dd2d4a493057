import { hash, timingSafeEqual } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { Webhook } from 'standardwebhooks';

/** A signature is valid from five minutes before its timestamp to five minutes after. */
const SIGNATURE_TTL_MILLISECONDS = 10 * 60_000;
const MAX_SEEN_SIGNATURES = 100_000;
const DELIVERY_TAG_PREFIX = 'delivery:';

/** Verifies the secret shared with WordPress, either as a Bearer token or as a webhook signature. */
export class SecretVerifier {
  readonly #digest: Buffer;
  readonly #webhook: Webhook;
  readonly #seen = new LRUCache<string, true>({
    maxSize: MAX_SEEN_SIGNATURES,
    sizeCalculation: () => 1,
    ttl: SIGNATURE_TTL_MILLISECONDS,
  });
  readonly #broadcast: (tag: string) => Promise<unknown>;

  /** @param broadcast Purges a cache tag on every instance, which tells them all that a signature has been used. */
  constructor(secret: string, broadcast: (tag: string) => Promise<unknown>) {
    this.#broadcast = broadcast;
    this.#digest = hash('sha256', secret, 'buffer');
    // A Standard Webhooks key is `whsec_` followed by base64. Any other secret is used as raw bytes.
    const key = secret.startsWith('whsec_')
      ? Buffer.from(secret.slice('whsec_'.length), 'base64')
      : Buffer.from(secret);
    this.#webhook = new Webhook(new Uint8Array(key), { format: 'raw' });
  }

  isBearer(authorization: string | undefined): boolean {
    const token = /^Bearer +(.+)$/i.exec(authorization ?? '')?.[1];
    return token !== undefined && timingSafeEqual(hash('sha256', token, 'buffer'), this.#digest);
  }

  /** Whether the body has a valid, recent signature that has not been used before. */
  async isSigned(body: string, headers: Record<string, string>): Promise<boolean> {
    try {
      this.#webhook.verify(body, headers);
    } catch (error) {
      // The library parses the body only after the signature is verified. The caller reports invalid JSON.
      if (!(error instanceof SyntaxError)) return false;
    }
    const delivery = `${DELIVERY_TAG_PREFIX}${headers['webhook-id']} ${Number.parseInt(headers['webhook-timestamp'] ?? '', 10)}`;
    if (this.#seen.has(delivery)) return false;
    await this.#broadcast(delivery);
    return true;
  }

  markDelivered(tags: readonly string[]): void {
    for (const tag of tags) if (tag.startsWith(DELIVERY_TAG_PREFIX)) this.#seen.set(tag, true);
  }
}
