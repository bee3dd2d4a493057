import { createHmac, timingSafeEqual } from 'node:crypto';
import { LRUCache } from 'lru-cache';

const OPEN = '\x02';
const CLOSE = '\x03';
const SIGNATURE_BYTES = 16;
const LONGEST_REMEMBERED = 1024;
const MARK = new RegExp(`${OPEN}([0-9a-f]{${SIGNATURE_BYTES * 2}})([0-9a-f]+)${CLOSE}`, 'gi');

/**
 * Carries values inside rendered text, and so through caches and into other processes. Each mark is signed whole:
 * a visitor's text cannot pass for one, even if the visitor has seen others. They are written in hexadecimal,
 * which escaping and changes of case leave readable.
 */
export class Marks<Value extends object> {
  readonly #key: string;
  /** By payload. Most marks are the same on every page, and signing costs more than all else that is done with one. */
  readonly #signatures = new LRUCache<string, Buffer>({ max: 256 });

  constructor(key: string) {
    this.#key = key;
  }

  write(value: Value): string {
    const payload = Buffer.from(JSON.stringify(value));
    return OPEN + this.#sign(payload).toString('hex') + payload.toString('hex') + CLOSE;
  }

  /** The text and the values in it, in order. Whatever only looks like a mark stays as text. */
  read(text: string): (string | Value)[] {
    if (!text.includes(OPEN)) return [text];
    const parts: (string | Value)[] = [];
    let copied = 0;
    for (const { 0: mark, 1: signature = '', 2: digits = '', index } of text.matchAll(MARK)) {
      const payload = Buffer.from(digits, 'hex');
      if (!timingSafeEqual(Buffer.from(signature, 'hex'), this.#sign(payload))) continue;
      parts.push(text.slice(copied, index), JSON.parse(payload.toString()) as Value);
      copied = index + mark.length;
    }
    return [...parts, text.slice(copied)];
  }

  #sign(payload: Buffer): Buffer {
    const text = payload.toString('latin1');
    const known = this.#signatures.get(text);
    if (known) return known;
    // The label keeps these signatures from being of use to anything else that has the same key.
    const signature = createHmac('sha256', this.#key)
      .update('view mark\0')
      .update(payload)
      .digest()
      .subarray(0, SIGNATURE_BYTES);
    if (text.length <= LONGEST_REMEMBERED) this.#signatures.set(text, signature);
    return signature;
  }
}
