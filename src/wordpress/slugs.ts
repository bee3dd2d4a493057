import { isUtf8 } from 'node:buffer';

/** Percent-decodes what it can, and leaves the rest. */
export function decode(text: string): string {
  if (!text.includes('%')) return text;
  // decodeURIComponent throws at bytes that are no UTF-8, and an address can hold a thousand runs of those.
  return text.replace(/(?:%[\da-f]{2})+/gi, (encoded) => {
    const bytes = Buffer.from(encoded.replaceAll('%', ''), 'hex');
    return isUtf8(bytes) ? bytes.toString() : encoded;
  });
}

/** Text in the form in which WordPress stores slugs: lower case, with letters beyond ASCII percent-encoded. */
export function toSlug(text: string): string {
  return decode(String(text))
    .toLowerCase()
    .replace(/[\s.]+/g, '-')
    .replace(/[^\w\-\u0080-\u{10ffff}]|\p{Surrogate}/gu, '')
    .replace(/-+/g, '-')
    .replace(/^-|-$/g, '')
    .replace(/[^\w-]+/g, (letters) => encodeURIComponent(letters).toLowerCase());
}

export function segmentsOf(path: string): string[] {
  return path.match(/[^/]+/g) ?? [];
}
