import { readFileSync } from 'node:fs';

/** A file is not valid text in any encoding that can be detected without guessing. */
export class EncodingError extends Error {
  override readonly name = 'EncodingError';
  readonly reason: string;
  readonly line: number;

  constructor(file: string, line: number, encoding: string) {
    const reason = `the file is not valid ${encoding.toUpperCase()} text. Save it as UTF-8`;
    super(`${file}:${line}: ${reason}`);
    this.reason = reason;
    this.line = line;
  }
}

/** Reads UTF-8, or UTF-16 that has a byte-order mark. The mark is dropped; line endings are kept. */
export function readText(file: string): string {
  const bytes = readFileSync(file);
  const encoding = encodingOf(bytes);
  const text = decodeStrictly(bytes, encoding);
  // UTF-16 without a mark, and UTF-32, can pass the decoder, but they contain NUL characters.
  if (text !== undefined && !text.includes('\0')) return text;

  const [readable = ''] = new TextDecoder(encoding).decode(bytes).split(/[\0\uFFFD]/, 1);
  throw new EncodingError(file, readable.split('\n').length, encoding);
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return 'utf-8';
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
