import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';

const COOKIE_PREFIX = 'wp-node-unlock-';
/** The same lifetime as WordPress's own password cookie. */
const MAX_AGE_SECONDS = 10 * 86_400;
const CIPHER = 'aes-256-gcm';
const [NONCE_BYTES, TAG_BYTES] = [12, 16];

/**
 * Stores each correct post password in an encrypted cookie. WordPress checks the password on each request,
 * so changing it locks the post again. The cookie cannot be forged, so it cannot be used to bypass the rate limit.
 */
export class PasswordCookies {
  readonly #key: Uint8Array;
  readonly #scope: { path: string; secure: boolean };

  constructor(secret: string | undefined, publicUrl: string | undefined) {
    this.#key = new Uint8Array(hkdfSync('sha256', secret ?? randomBytes(32), '', COOKIE_PREFIX, 32));
    const url = URL.parse(publicUrl ?? '');
    this.#scope = { path: url?.pathname ?? '/', secure: url?.protocol === 'https:' };
  }

  hasAny(cookies: string | null | undefined): boolean {
    return cookies?.includes(COOKIE_PREFIX) ?? false;
  }

  /** The ids of the posts for which a request has a valid cookie. */
  unlockedPosts(headers: Headers): number[] {
    const cookies = headers.get('cookie') ?? '';
    if (!this.hasAny(cookies)) return [];
    return Object.entries(parse(cookies))
      .filter(([name]) => name.startsWith(COOKIE_PREFIX))
      .map(([name, value]) => [Number(name.slice(COOKIE_PREFIX.length)), value] as const)
      .filter(([post, value]) => this.#decrypt(post, value) !== undefined)
      .map(([post]) => post);
  }

  /** A Set-Cookie header. */
  cookieFor(post: number, password: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#key, nonce).setAAD(Buffer.from(String(post)));
    const ciphertext = Buffer.concat([cipher.update(password), cipher.final()]);
    const value = Buffer.concat([nonce, cipher.getAuthTag(), ciphertext]).toString('base64url');
    return serialize(COOKIE_PREFIX + post, value, {
      ...this.#scope,
      httpOnly: true,
      sameSite: 'Lax',
      maxAge: MAX_AGE_SECONDS,
    });
  }

  passwordFor(post: number, headers: Headers): string | undefined {
    return this.#decrypt(post, parse(headers.get('cookie') ?? '')[COOKIE_PREFIX + post] ?? '');
  }

  #decrypt(post: number, value: string): string | undefined {
    const encrypted = Buffer.from(value, 'base64url');
    try {
      const decipher = createDecipheriv(CIPHER, this.#key, encrypted.subarray(0, NONCE_BYTES), {
        authTagLength: TAG_BYTES,
      })
        .setAAD(Buffer.from(String(post)))
        .setAuthTag(encrypted.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      return Buffer.concat([decipher.update(encrypted.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]).toString();
    } catch {
      return undefined;
    }
  }
}
