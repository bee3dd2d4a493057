import type { Meta, PostRecord, TermRecord, UserRecord } from '../../records/index.ts';
import { type Awaitable, whenReady } from '../../support/index.ts';
import type { Html } from '../../view/index.ts';
import { unsupportedArgumentError } from '../../wordpress/index.ts';
import { canCallPhp, phpHtml, phpValue } from '../call-php.ts';
import {
  type AwaitableIfId,
  currentPost,
  findPost,
  type PostRef,
  pageContextOf,
  type TemplateTagThis,
  withPost,
} from '../current-post.ts';
import { isPost, isTerm, isUser, type Term } from '../entities.ts';
import { ENTITY_RECORD } from '../entity-record.ts';
import type { Facade } from '../facade.ts';
import { fromPhpValue } from '../php-values.ts';
import { printField } from '../print-field.ts';
import type { FieldName, FieldOwner, SiteFields } from '../site-types.ts';

type Values = Record<string, unknown>;
type Owner = FieldOwner;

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

const fieldsOf = (record: PostRecord | TermRecord | UserRecord) => (record.fieldsEnqueue ? undefined : record.fields);

/** The owner's formatted fields. Undefined if only WordPress can read them. */
function storedFields(wp: TemplateTagThis, owner: Owner): Awaitable<Values | undefined> {
  const blockFields = owner ? undefined : currentPost(wp)?.block_fields;
  if (blockFields) return blockFields;
  if (isTerm(owner) || isUser(owner)) return fieldsOf(owner[ENTITY_RECORD]);
  // A menu item is a plain object.
  if (typeof owner === 'object' && owner && !isPost(owner)) return undefined;
  if (typeof owner !== 'string' || /^(?:post_\d)?\d*$/.test(owner)) {
    const post = findPost(wp, typeof owner === 'string' ? Number(owner.replace('post_', '')) : owner || undefined);
    return whenReady(post, (record) => (record ? fieldsOf(record) : owner && canCallPhp(wp) ? undefined : {}));
  }
  const [, kind, id] = /^(.+)_(\d+)$/.exec(owner) ?? [];
  if (!kind) return undefined;
  const { users, terms } = pageContextOf(wp).wordpress;
  const found = kind === 'user' ? users.get(Number(id)) : terms.get(Number(id), kind === 'term' ? undefined : kind);
  return Promise.resolve<TermRecord | UserRecord | undefined>(found).then((record) => (record ? fieldsOf(record) : {}));
}

/** An owner as ACF takes it. */
function toPhpOwner(owner: Owner): unknown {
  const isMenuItem = typeof owner === 'object' && owner && !(ENTITY_RECORD in owner);
  return isMenuItem ? owner.ID : (owner ?? false);
}

function askWordPress<T>(wp: TemplateTagThis, tag: string, ...args: unknown[]): Promise<T> {
  if (canCallPhp(wp)) return phpValue(wp, tag, ...args);
  throw unsupportedArgumentError(
    tag,
    'an options page, a menu item or an unformatted value',
    'It needs the wp-node plugin.',
  );
}

/** An ACF field of the current post or block, or of another owner, by its name or key. Without the plugin, its group must have "Show in REST API". */
export function get_field<Name extends keyof SiteFields>(
  this: TemplateTagThis,
  name: Name,
  owner?: Owner,
): Awaitable<SiteFields[Name] | null>;
export function get_field<T = unknown>(
  this: TemplateTagThis,
  name: FieldName,
  owner?: Owner,
  format?: boolean,
): T | null | Promise<T | null>;
export function get_field(this: TemplateTagThis, name: string, owner?: Owner, format = true): unknown {
  return whenReady(format ? storedFields(this, owner) : undefined, (fields) => {
    if (fields && Object.hasOwn(fields, name)) return fromPhpValue(fields[name], pageContextOf(this));
    const isKey = String(name).startsWith('field_') && canCallPhp(this);
    return fields && !isKey ? null : askWordPress(this, 'get_field', name, toPhpOwner(owner), format);
  });
}

/** All ACF fields of the current post or block, or of another owner, or false if it has none. */
export function get_fields<T = Values>(
  this: TemplateTagThis,
  owner?: Owner,
  format = true,
): T | false | Promise<T | false> {
  return whenReady(format ? storedFields(this, owner) : undefined, (fields) => {
    if (!fields) return askWordPress(this, 'get_fields', toPhpOwner(owner), format);
    return Object.keys(fields).length > 0 && fromPhpValue(fields, pageContextOf(this));
  }) as T | false | Promise<T | false>;
}

/** An ACF field as ACF prints it, with unsafe HTML removed. Without the plugin it is text. */
export async function the_field(this: Facade, name: FieldName, owner?: Owner, format = true): Promise<Html | string> {
  const isInBlock = !owner && currentPost(this)?.block_fields;
  if (canCallPhp(this) && !isInBlock) return phpHtml(this, 'the_field', name, toPhpOwner(owner), format);
  return printField(this, await this.get_field(name, owner, format));
}

/** An ACF field's `label`, `type`, `choices` and other settings, with its `value`. Runs in WordPress. */
export function get_field_object<T = Values>(
  this: TemplateTagThis,
  name: FieldName,
  owner?: Owner,
  format = true,
): Promise<T | false> {
  return phpValue(this, 'get_field_object', name, toPhpOwner(owner), format);
}

/** As `get_field_object()`, for all of an owner's fields. Runs in WordPress. */
export function get_field_objects<T = Values>(
  this: TemplateTagThis,
  owner?: Owner,
  format = true,
): Promise<Record<string, T> | false> {
  return phpValue(this, 'get_field_objects', toPhpOwner(owner), format);
}
