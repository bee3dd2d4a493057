import { createHmac, timingSafeEqual } from 'node:crypto';
import { memoizeByString } from '../../support/index.ts';

const OPEN = '\x02';
const CLOSE = '\x03';
const SIGNATURE_BYTES = 16;
const PLACEHOLDER = new RegExp(`${OPEN}([0-9a-f]{${SIGNATURE_BYTES * 2}})([0-9a-f]+)${CLOSE}`, 'iy');

/**
 * Embeds values in rendered text, so that they survive caching and reach other processes. Each placeholder is
 * signed, so a visitor cannot forge one, even after seeing others. Placeholders are hexadecimal, so escaping and
 * changes of case do not break them.
 */
export class SignedPlaceholders<Value extends object> {
  // Both are memoized, because most placeholders are the same on every page.
  readonly #sign: (json: string) => Buffer;
  readonly #placeholderOf = memoizeByString(
    (json) => OPEN + this.#sign(json).toString('hex') + Buffer.from(json).toString('hex') + CLOSE,
  );

  constructor(key: string) {
    // The prefix makes these signatures useless to other code that has the same key.
    this.#sign = memoizeByString((json) =>
      createHmac('sha256', key).update('view mark\0').update(json).digest().subarray(0, SIGNATURE_BYTES),
    );
  }

  write(value: Value): string {
    return this.#placeholderOf(JSON.stringify(value));
  }

  /** Splits text into strings and values, in order. A placeholder with a wrong signature stays as text. */
  read(text: string): (string | Value)[] {
    const parts: (string | Value)[] = [];
    let copied = 0;
    for (let index = text.indexOf(OPEN); index !== -1; index = text.indexOf(OPEN, index + 1)) {
      PLACEHOLDER.lastIndex = index;
      const [placeholder, signature = '', digits = ''] = PLACEHOLDER.exec(text) ?? [];
      if (!placeholder) continue;
      const json = Buffer.from(digits, 'hex').toString();
      if (!timingSafeEqual(Buffer.from(signature, 'hex'), this.#sign(json))) continue;
      parts.push(text.slice(copied, index), JSON.parse(json) as Value);
      copied = index + placeholder.length;
    }
    return [...parts, text.slice(copied)];
  }
}
