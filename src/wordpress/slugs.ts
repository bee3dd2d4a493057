/** Percent-decodes what it can, and leaves the rest. */
export function decode(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/(?:%[\da-f]{2})+/gi, (bytes) => {
    try {
      return decodeURIComponent(bytes);
    } catch {
      return bytes;
    }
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
