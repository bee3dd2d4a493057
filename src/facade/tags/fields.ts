import type { Meta, TermRecord, UserRecord } from '../../records/index.ts';
import { unsupportedArgumentError } from '../../wordpress/index.ts';
import { type AwaitableIfId, type PostRef, pageContextOf, type TemplateTagThis, withPost } from '../current-post.ts';
import { isTerm, isUser, type Term, type User } from '../entities.ts';
import { ENTITY_RECORD } from '../entity-record.ts';
import type { Facade } from '../facade.ts';

type Values = Record<string, unknown>;
/** The object that has the fields, as ACF accepts it: a post, a term, a user, `term_5`, `category_5` or `user_2`. */
type Owner = PostRef | false | Term | User | string;

function readMeta(meta: Record<string, Meta>, key: string, single: boolean): unknown {
  if (!key) return Object.fromEntries(Object.keys(meta).map((name) => [name, readMeta(meta, name, false)]));
  const { one = '', all = [] } = (Object.hasOwn(meta, key) && meta[key]) || {};
  return structuredClone(single ? one : all);
}

/** A post's custom field: its value if `single`, else a list of them. Without the plugin, its key must be registered with `show_in_rest`. */
export function get_post_meta<Ref extends PostRef>(
  this: TemplateTagThis,
  post: Ref,
  key = '',
  single = false,
): AwaitableIfId<Ref, unknown> {
  return withPost(this, post, ({ meta }) => readMeta(meta, key, single), readMeta({}, key, single));
}

/** A term's custom field. Without the plugin, its key must be registered with `show_in_rest`. */
export async function get_term_meta(this: Facade, term: number | Term, key = '', single = false): Promise<unknown> {
  return readMeta((await this.get_term(term))?.[ENTITY_RECORD].meta ?? {}, key, single);
}

function readFields<T>(wp: TemplateTagThis, tag: string, owner: Owner, read: (fields: Values) => T): T | Promise<T> {
  if (isTerm(owner) || isUser(owner)) return read(owner[ENTITY_RECORD].fields);
  if (typeof owner !== 'string' || /^\d*$/.test(owner)) {
    const post = typeof owner === 'string' ? Number(owner) : owner || undefined;
    return withPost(wp, post, ({ fields }) => read(fields), read({}));
  }
  const [, kind, id] = /^(.+)_(\d+)$/.exec(owner) ?? [];
  if (!kind)
    throw unsupportedArgumentError(
      tag,
      `"${owner}"`,
      "Give ACF's options a REST route of their own, and read it with api().",
    );
  const { users, terms } = pageContextOf(wp).wordpress;
  const found = kind === 'user' ? users.get(Number(id)) : terms.get(Number(id), kind === 'term' ? undefined : kind);
  return Promise.resolve<TermRecord | UserRecord | undefined>(found).then((record) => read(record?.fields ?? {}));
}

/** An Advanced Custom Fields value of the current post, or of another owner. Its group must have "Show in REST API". */
export function get_field<T = unknown>(
  this: TemplateTagThis,
  name: string,
  owner?: Owner,
): T | null | Promise<T | null> {
  return readFields(this, 'get_field', owner, (fields) =>
    Object.hasOwn(fields, name) ? (structuredClone(fields[name]) as T) : null,
  );
}

/** All Advanced Custom Fields values of the current post, or of another owner, or false if it has none. */
export function get_fields<T = Values>(this: TemplateTagThis, owner?: Owner): T | false | Promise<T | false> {
  return readFields(
    this,
    'get_fields',
    owner,
    (fields) => Object.keys(fields).length > 0 && (structuredClone(fields) as T),
  );
}
