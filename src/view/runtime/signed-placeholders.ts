import { createHmac, timingSafeEqual } from 'node:crypto';
import { memoizeByString } from '../../support/index.ts';

const OPEN = '\x02';
const CLOSE = '\x03';
const SIGNATURE_BYTES = 16;
const MARK = new RegExp(`${OPEN}([0-9a-f]{${SIGNATURE_BYTES * 2}})([0-9a-f]+)${CLOSE}`, 'iy');

/**
 * Carries values inside rendered text, and so through caches and into other processes. Each mark is signed whole:
 * a visitor's text cannot pass for one, even if the visitor has seen others. They are written in hexadecimal,
 * which escaping and changes of case leave readable.
 */
export class SignedPlaceholders<Value extends object> {
  /** Most marks are the same on every page, and signing costs more than all else that is done with one. */
  readonly #sign: (json: string) => Buffer;

  constructor(key: string) {
    // The label keeps these signatures from being of use to anything else that has the same key.
    this.#sign = memoizeByString((json) =>
      createHmac('sha256', key).update('view mark\0').update(json).digest().subarray(0, SIGNATURE_BYTES),
    );
  }

  write(value: Value): string {
    const json = JSON.stringify(value);
    return OPEN + this.#sign(json).toString('hex') + Buffer.from(json).toString('hex') + CLOSE;
  }

  /** The text and the values in it, in order. Whatever only looks like a mark stays as text. */
  read(text: string): (string | Value)[] {
    const parts: (string | Value)[] = [];
    let copied = 0;
    for (let index = text.indexOf(OPEN); index !== -1; index = text.indexOf(OPEN, index + 1)) {
      MARK.lastIndex = index;
      const [mark, signature = '', digits = ''] = MARK.exec(text) ?? [];
      if (!mark) continue;
      const json = Buffer.from(digits, 'hex').toString();
      if (!timingSafeEqual(Buffer.from(signature, 'hex'), this.#sign(json))) continue;
      parts.push(text.slice(copied, index), JSON.parse(json) as Value);
      copied = index + mark.length;
    }
    return [...parts, text.slice(copied)];
  }
}
