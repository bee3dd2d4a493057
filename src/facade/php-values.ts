import type { PostRecord, TermRecord, UserRecord } from '../records/index.ts';
import { type Awaitable, allReady, isPromise, whenReady } from '../support/index.ts';
import { isMarkup } from '../view/index.ts';
import { type PhpCall, TYPE_KEY } from '../wordpress/index.ts';
import { isPost, isTerm, isUser, Post, Term, User } from './entities.ts';
import { ENTITY_RECORD } from './entity-record.ts';
import type { PageContext } from './page-context.ts';

type Dictionary = Record<string, unknown>;

/** Stock REST shows these for a user in a field. */
const PRIVATE_KEYS = new Set(['user_email', 'user_pass', 'user_login', 'user_activation_key', 'post_password']);
const MAX_DEPTH = 32;

/** PHP's `WP_Error`. */
export class WpError {
  constructor(
    readonly code: string,
    readonly message: string,
  ) {}

  get_error_code(): string {
    return this.code;
  }

  get_error_message(): string {
    return this.message;
  }

  toString(): string {
    return this.message;
  }
}

export function toPostReference({ id, accessToken }: PostRecord): PhpCall['post'] {
  return { [TYPE_KEY]: 'post', id, accessToken };
}

/** Turns an argument of a call into JSON. A promise must have been awaited. */
export function toPhpValue(value: unknown, depth = 0): unknown {
  if (isPost(value)) return toPostReference(value[ENTITY_RECORD]);
  if (isTerm(value)) return { [TYPE_KEY]: 'term', id: value.term_id };
  if (isUser(value)) return { [TYPE_KEY]: 'user', id: value.ID };
  if (isMarkup(value)) return String(value);
  if (typeof value === 'function' || isPromise(value) || depth > MAX_DEPTH) {
    throw new TypeError('PHP can be given only text, numbers, lists, dictionaries, posts, terms and users.');
  }
  if (typeof value !== 'object' || value === null || value instanceof Date) return value ?? null;
  if (Array.isArray(value)) return value.map((member) => toPhpValue(member, depth + 1));
  const members = Object.entries(value).filter(([key, member]) => key !== TYPE_KEY && member !== undefined);
  return Object.fromEntries(members.map(([key, member]) => [key, toPhpValue(member, depth + 1)]));
}

/**
 * Copies a field or a function's result, with real posts, terms and users in it. One that comes without its record is
 * looked up. A post that a visitor may not see is null, and is left out of a list.
 */
export function fromPhpValue(value: unknown, page: PageContext): Awaitable<unknown> {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const isKept = (member: unknown, at: number) => member !== null || value[at] === null;
    return whenReady(allReady(value.map((member) => fromPhpValue(member, page))), (all) => all.filter(isKept));
  }
  const entity = fromRecord(value as Dictionary, page) ?? lookUp(value as Dictionary, page);
  return entity === undefined ? copyMembers(value, page) : entity;
}

function copyMembers(value: object, page: PageContext): Awaitable<Dictionary> {
  const entries = Object.entries(value).filter(([key]) => !PRIVATE_KEYS.has(key));
  return whenReady(allReady(entries.map(([, member]) => fromPhpValue(member, page))), (members) =>
    Object.fromEntries(entries.map(([key], at) => [key, members[at]])),
  );
}

/** Only a source that runs PHP removes the type key from the data that authors enter. */
function fromRecord({ [TYPE_KEY]: type, record }: Dictionary, page: PageContext): object | undefined {
  if (!page.source.php) return undefined;
  if (type === 'post') return new Post(record as PostRecord, page);
  if (type === 'term') return new Term(record as TermRecord, page);
  if (type === 'user') return new User(record as UserRecord);
  return type === 'error' ? new WpError(...(record as [string, string])) : undefined;
}

/** Undefined unless the value has the shape that PHP gives a post, a term or a user in JSON. */
function lookUp(value: Dictionary, page: PageContext): Awaitable<object | null> | undefined {
  const { posts, terms, users } = page.wordpress;
  if (typeof value.post_type === 'string' && 'post_title' in value && 'ID' in value) {
    const found = Object.hasOwn(page.site.types, value.post_type)
      ? posts.get(Number(value.ID), value.post_type)
      : undefined;
    return whenReady(found, (record) => (record ? new Post(record, page) : null));
  }
  if (typeof value.taxonomy === 'string' && 'term_id' in value && Object.hasOwn(page.site.taxonomies, value.taxonomy)) {
    return whenReady(terms.get(Number(value.term_id), value.taxonomy), (record) =>
      record ? new Term(record, page) : copyMembers(value, page),
    );
  }
  // ACF's array format for a user has more keys, and stays an array, as in PHP.
  const user = ('allcaps' in value ? value.data : value) as Dictionary | undefined;
  if (!(user instanceof Object) || !('user_nicename' in user) || 'user_avatar' in user) return undefined;
  const { display_name, user_nicename, user_url } = user;
  return whenReady(users.get(Number(user.ID)), (record) =>
    record ? new User(record) : { ID: Number(user.ID), display_name, user_nicename, user_url },
  );
}
