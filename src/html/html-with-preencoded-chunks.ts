import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';

interface Patch {
  start: number;
  end: number;
  texts: string[];
}

interface Part {
  text: string;
  isShared: boolean;
}

/** A body's bytes, and a digest that differs for each other body. */
export interface EncodedBody {
  bytes: Buffer;
  digest: string;
}

const MIN_SHARED_LENGTH = 1000;
const DIGEST_BYTES = 20;
const MAX_BYTES_PER_CHARACTER = 3;

/** Long texts that many pages have, with their SHA-1 and then their UTF-8. */
const encodedTexts = new LRUCache<string, Buffer>({
  maxSize: 2 ** 22,
  sizeCalculation: (bytes) => bytes.length * 2,
  memoMethod(text) {
    const bytes = Buffer.from(text);
    return Buffer.concat([hash('sha1', bytes, 'buffer'), bytes]);
  },
});
const sharedBuffer = Buffer.allocUnsafeSlow(2 ** 19);

/**
 * A page in which some ranges are replaced by text that other pages have too, such as a stylesheet.
 * Such text is often most of a page, so it is encoded and hashed only once.
 */
export class HtmlWithPreencodedChunks {
  readonly source: string;
  readonly #patches: Patch[] = [];

  constructor(source: string) {
    this.source = source;
  }

  /** Ranges may come in any order, but must not overlap. */
  replace(start: number, end: number, ...texts: string[]): void {
    this.#patches.push({ start, end, texts });
  }

  encode(): EncodedBody {
    const parts = this.#parts();
    const lengthOf = ({ text, isShared }: Part) => (isShared ? DIGEST_BYTES : text.length * MAX_BYTES_PER_CHARACTER);
    const room = parts.reduce((sum, part) => sum + lengthOf(part), 0);
    // This holds the page with a digest in place of each shared text.
    const abridged = room > sharedBuffer.length ? Buffer.allocUnsafe(room) : sharedBuffer;
    let [end, size] = [0, 0];
    const chunks = parts.map(({ text, isShared }) => {
      const start = end;
      const encoded = isShared && encodedTexts.memo(text);
      end += encoded ? encoded.copy(abridged, start, 0, DIGEST_BYTES) : abridged.write(text, start);
      const chunk = encoded ? encoded.subarray(DIGEST_BYTES) : abridged.subarray(start, end);
      size += chunk.length;
      return chunk;
    });
    // Not from Node's pool, of which a cached page would keep the whole.
    const bytes = Buffer.allocUnsafeSlow(size);
    chunks.reduce((offset, chunk) => offset + chunk.copy(bytes, offset), 0);
    return { bytes, digest: hash('sha1', abridged.subarray(0, end), 'base64url') };
  }

  #parts(): Part[] {
    const parts: Part[] = [];
    let position = 0;
    for (const { start, end, texts } of this.#patches.sort((one, other) => one.start - other.start)) {
      parts.push({ text: this.source.slice(position, start), isShared: false });
      for (const text of texts) parts.push({ text, isShared: text.length >= MIN_SHARED_LENGTH });
      position = end;
    }
    parts.push({ text: this.source.slice(position), isShared: false });
    return parts;
  }
}
