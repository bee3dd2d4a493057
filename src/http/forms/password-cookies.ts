import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';

const COOKIE = 'wp-node-unlock-';
/** As long as WordPress remembers a password. */
const LIFE_SECONDS = 10 * 86_400;
const CIPHER = 'aes-256-gcm';
const [NONCE_BYTES, TAG_BYTES] = [12, 16];

/**
 * Keeps each password that a visitor has got right in a sealed cookie. WordPress is shown it at each visit,
 * so a changed password locks the post again. No one else can make such a cookie, and so guess without being counted.
 */
export class PasswordCookies {
  readonly #key: Uint8Array;
  readonly #scope: { path: string; secure: boolean };

  constructor(secret: string | undefined, publicUrl: string | undefined) {
    this.#key = new Uint8Array(hkdfSync('sha256', secret ?? randomBytes(32), '', COOKIE, 32));
    const url = URL.parse(publicUrl ?? '');
    this.#scope = { path: url?.pathname ?? '/', secure: url?.protocol === 'https:' };
  }

  hasAny(cookies: string | null | undefined): boolean {
    return cookies?.includes(COOKIE) ?? false;
  }

  /** A Set-Cookie header. */
  cookieFor(post: number, password: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#key, nonce).setAAD(Buffer.from(String(post)));
    const text = Buffer.concat([cipher.update(password), cipher.final()]);
    const value = Buffer.concat([nonce, cipher.getAuthTag(), text]).toString('base64url');
    return serialize(COOKIE + post, value, { ...this.#scope, httpOnly: true, sameSite: 'Lax', maxAge: LIFE_SECONDS });
  }

  passwordFor(post: number, headers: Headers): string | undefined {
    const sealed = Buffer.from(parse(headers.get('cookie') ?? '')[COOKIE + post] ?? '', 'base64url');
    try {
      const decipher = createDecipheriv(CIPHER, this.#key, sealed.subarray(0, NONCE_BYTES), {
        authTagLength: TAG_BYTES,
      })
        .setAAD(Buffer.from(String(post)))
        .setAuthTag(sealed.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      return Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]).toString();
    } catch {
      return undefined;
    }
  }
}
