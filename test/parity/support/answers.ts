import { isDeepStrictEqual } from 'node:util';
import { decodeHTML } from 'entities';
import type { Call } from './call.ts';
import { normaliseHtml, normaliseUrl } from './html.ts';

/**
 * The fields of each kind of object that are compared, by a field that only it has. A post's title and content, and a
 * comment's text, are left to the tags that print them, since REST does not show them as they were typed.
 */
const FIELDS: Record<string, string> = {
  menu_item_parent:
    'ID menu_item_parent menu_order title url type object object_id target attr_title description classes xfn',
  post_type: `ID post_name post_type post_status post_author post_parent post_date post_date_gmt post_modified
    post_modified_gmt post_mime_type menu_order comment_status ping_status`,
  term_id: 'term_id slug taxonomy name description parent count',
  user_nicename: 'ID user_nicename display_name description user_url',
  comment_ID: `comment_ID comment_post_ID comment_parent comment_type comment_author comment_author_url comment_date
    comment_date_gmt user_id`,
  has_archive: 'name label description public hierarchical',
  object_type: 'name label public hierarchical object_type',
};

function normalise(value: unknown, text: (value: string) => string): unknown {
  // PHP gives many a number as a string.
  if (typeof value === 'string' || typeof value === 'number') return text(String(value));
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.filter((item) => item !== '').map((item) => normalise(item, text));
  const kind = Object.keys(FIELDS).find((field) => field in value);
  const names = kind ? FIELDS[kind].split(/\s+/) : Object.keys(value);
  // PHP keeps the keys of a list from which it has removed items.
  if (names.every((name) => /^\d+$/.test(name))) return normalise(Object.values(value), text);
  return Object.fromEntries(names.map((name) => [name, normalise(value[name], text)]));
}

function toClasses(answer: unknown): string[] {
  return [answer]
    .flat()
    .flatMap((text) =>
      String(text)
        .replace(/^class="|"$/g, '')
        .split(' '),
    )
    .sort();
}

/** An answer without the details in which the two sides may differ. */
export function comparable(call: Call, answer: unknown): unknown {
  if (/(body|post)_class$/.test(call.tag)) return toClasses(answer);
  if (call.tag === 'get_pagenum_link') return normaliseUrl(decodeHTML(String(answer)));
  return normalise(answer, call.exact ? (text) => text : normaliseHtml);
}

/** Where PHP has false, null or an error, a tag that gives markup has '', and one that gives an object has null. */
export function agree(php: unknown, node: unknown): boolean {
  return isDeepStrictEqual(php, node) || (!php && (node === '' || node === null));
}
