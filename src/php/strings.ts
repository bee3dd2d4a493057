import { hash } from 'node:crypto';
import { decodeHTML } from 'entities';
import { stripTags } from '../html/index.ts';
import { sprintf } from '../i18n/index.ts';
import { percentDecode } from '../support/index.ts';
import { escapeHtml, toPhpString as text } from '../view/index.ts';
import { entriesOf, isCollection, valuesOf } from './collections.ts';
import { toRegExp } from './pcre.ts';

// Lengths and positions count characters, where PHP's plain functions count bytes.

const WHITE_SPACE = ' \t\n\r\0\v';
const STR_PAD = { LEFT: 0, RIGHT: 1, BOTH: 2 };

export const strlen = (value: unknown): number => [...text(value)].length;
export const strtolower = (value: unknown): string => text(value).toLowerCase();
export const strtoupper = (value: unknown): string => text(value).toUpperCase();
export const ucfirst = (value: unknown): string => text(value).replace(/^./u, strtoupper);
export const lcfirst = (value: unknown): string => text(value).replace(/^./u, strtolower);
export const ucwords = (value: unknown): string => text(value).replace(/(?<=^|\s)\S/gu, strtoupper);
export const str_repeat = (value: unknown, times: unknown): string => text(value).repeat(Number(times));
export const str_contains = (value: unknown, part: unknown): boolean => text(value).includes(text(part));
export const str_starts_with = (value: unknown, part: unknown): boolean => text(value).startsWith(text(part));
export const str_ends_with = (value: unknown, part: unknown): boolean => text(value).endsWith(text(part));
export const str_word_count = (value: unknown): number => text(value).match(/[\p{L}'-]+/gu)?.length ?? 0;
export const strip_tags = (value: unknown): string => stripTags(text(value));
export const nl2br = (value: unknown): string => text(value).replace(/\r\n|\n|\r/g, '<br />$&');
export const htmlspecialchars = (value: unknown): string => escapeHtml(text(value));
export const html_entity_decode = (value: unknown): string => decodeHTML(text(value));
export const urldecode = (value: unknown): string => percentDecode(text(value).replaceAll('+', ' '));
export const urlencode = (value: unknown): string => rawurlencode(value).replaceAll('%20', '+').replaceAll('~', '%7E');
export const basename = (path: unknown): string => text(path).split('/').findLast(Boolean) ?? '';
export const trim = (value: unknown, characters?: unknown): string => ltrim(rtrim(value, characters), characters);
export const md5 = (value: unknown): string => hash('md5', text(value));
export const substr_count = (value: unknown, part: unknown): number => text(value).split(text(part)).length - 1;
export const json_encode = (value: unknown): string => (JSON.stringify(value) ?? 'null').replaceAll('/', '\\/');

/** Unlike the template tag `sprintf`, it escapes nothing. */
export function vsprintf(format: unknown, values: unknown): string {
  return sprintf(text(format), ...valuesOf(values).map((value) => (typeof value === 'number' ? value : text(value))));
}

export function rawurlencode(value: unknown): string {
  const encoded = encodeURIComponent(Buffer.from(text(value)).toString());
  return encoded.replace(/[!'()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function ltrim(value: unknown, characters: unknown = WHITE_SPACE): string {
  const all = [...text(value)];
  const start = all.findIndex((character) => !text(characters).includes(character));
  return start < 0 ? '' : all.slice(start).join('');
}

export function rtrim(value: unknown, characters: unknown = WHITE_SPACE): string {
  const all = [...text(value)];
  return all.slice(0, all.findLastIndex((character) => !text(characters).includes(character)) + 1).join('');
}

export function substr(value: unknown, offset: unknown, length?: unknown): string {
  return [...text(value)]
    .slice(Number(offset))
    .slice(0, Number(length ?? Infinity))
    .join('');
}

export function str_pad(value: unknown, length: unknown, pad: unknown = ' ', side: unknown = STR_PAD.RIGHT): string {
  const missing = Math.max(Number(length) - strlen(value), 0);
  const left = side === STR_PAD.LEFT ? missing : side === STR_PAD.BOTH ? Math.floor(missing / 2) : 0;
  const padding = (count: number) => substr(text(pad).repeat(count), 0, count);
  return padding(left) + text(value) + padding(missing - left);
}

export function strpos(value: unknown, part: unknown): number | false {
  const at = text(value).indexOf(text(part));
  return at < 0 ? false : strlen(text(value).slice(0, at));
}

export function str_replace(search: unknown, replacement: unknown, subject: unknown): string {
  const replacementAt = (at: number) => text(isCollection(replacement) ? valuesOf(replacement)[at] : replacement);
  const searches = (isCollection(search) ? valuesOf(search) : [search]).map(text);
  return searches.reduce(
    (result, part, at) => (part ? result.split(part).join(replacementAt(at)) : result),
    text(subject),
  );
}

export function explode(separator: unknown, value: unknown, limit: unknown = Infinity): string[] {
  const [parts, max] = [text(value).split(text(separator)), Number(limit) || 1];
  if (max < 0) return parts.slice(0, max);
  return parts.length > max ? [...parts.slice(0, max - 1), parts.slice(max - 1).join(text(separator))] : parts;
}

export function implode(separator: unknown, items?: unknown): string {
  return isCollection(separator) ? implode(items, separator) : valuesOf(items).map(text).join(text(separator));
}

export function http_build_query(data: unknown): string {
  const pairs = (value: unknown, name: string): string[] => {
    if (isCollection(value))
      return entriesOf(value).flatMap(([key, item]) => pairs(item, name ? `${name}[${key}]` : String(key)));
    return value === null || value === undefined
      ? []
      : [`${urlencode(name)}=${urlencode(value === false ? 0 : value)}`];
  };
  return pairs(data, '').join('&');
}

export function json_decode(json: unknown): unknown {
  try {
    return JSON.parse(text(json));
  } catch {
    return null;
  }
}

export const preg_match = (pattern: unknown, subject: unknown): number =>
  Number(toRegExp(text(pattern)).test(text(subject)));
export const preg_split = (pattern: unknown, subject: unknown): string[] =>
  text(subject).split(toRegExp(text(pattern)));

export function preg_replace(pattern: unknown, replacement: unknown, subject: unknown): string {
  return text(subject).replace(toRegExp(text(pattern)), (...groups) =>
    text(replacement).replace(/\\(\d\d?)|\$(\d\d?)|\$\{(\d\d?)\}/g, (_, ...numbers) => {
      const number = Number(numbers.slice(0, 3).find(Boolean));
      return number < groups.findIndex((group) => typeof group === 'number') ? (groups[number] ?? '') : '';
    }),
  );
}

/** Laravel's `Str::limit()` */
export function str_limit(value: unknown, limit: unknown = 100, ending: unknown = '...'): string {
  return strlen(value) > Number(limit) ? rtrim(substr(value, 0, limit)) + text(ending) : text(value);
}

/** Laravel's `Str::slug()`, for Latin letters. */
export function str_slug(value: unknown, separator: unknown = '-'): string {
  const plain = strtolower(value)
    .normalize('NFD')
    .replaceAll('@', ' at ')
    .replace(/[^a-z\d\s_-]/g, '');
  return plain
    .split(/[\s_-]+/)
    .filter(Boolean)
    .join(text(separator));
}
