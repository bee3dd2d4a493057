import { percentDecode } from '../support/index.ts';

/** Text in the form in which WordPress stores slugs: lower case, with letters beyond ASCII percent-encoded. */
export function toSlug(text: string): string {
  return percentDecode(String(text))
    .toLowerCase()
    .replace(/[\s.]+/g, '-')
    .replace(/[^\w\-\u0080-\u{10ffff}]|\p{Surrogate}/gu, '')
    .replace(/-+/g, '-')
    .replace(/^-|-$/g, '')
    .replace(/[^\w-]+/g, (letters) => encodeURIComponent(letters).toLowerCase());
}
