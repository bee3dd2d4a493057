import { parse, stringify } from 'devalue';
import { cacheTags } from '../invalidation/index.ts';
import { isMarkup, Markup } from '../view/index.ts';
import { Comment, isComment, isPost, isTerm, isUser, Post, Term, User } from './entities.ts';
import { ENTITY_RECORD } from './entity-record.ts';
import type { PageContext } from './page-context.ts';
import { WpError } from './php-values.ts';

/** A serialized entity: its record, whether it is a plain copy, and the fields that the theme added or changed. */
type SerializedEntity = [record: never, isCopy: boolean, changes: Record<string, unknown>];

/** Options for output that is only compared, and never deserialized. */
interface SerializeOptions {
  abridge?(record: object): unknown;
  /** Returns a substitute for a value that cannot be serialized. */
  standIn?(value: unknown): unknown;
}

const ENTITY_TYPES = Object.entries({
  Post: { is: isPost, make: (record: never, page: PageContext) => new Post(record, page) },
  Term: { is: isTerm, make: (record: never, page: PageContext) => new Term(record, page) },
  User: { is: isUser, make: (record: never) => new User(record) },
  Comment: { is: isComment, make: (record: never) => new Comment(record) },
});

/**
 * Serializes a theme's value, so that no two requests share an object and any cache store can hold it.
 * Throws for a value that cannot be serialized, such as a function. The error has that value's `path`.
 */
export function serialize(
  value: unknown,
  page: PageContext,
  { abridge = (record) => record, standIn }: SerializeOptions = {},
): string {
  const entities = ENTITY_TYPES.map(([name, { is, make }]) => {
    const reduce = (entity: unknown) => {
      if (!is(entity)) return false;
      // Code that gets the term from the cache may read its count.
      if (isTerm(entity)) page.wordpress.cache.collector?.ownTags.push(cacheTags.termCounts(entity.taxonomy));
      const record = entity[ENTITY_RECORD];
      return [abridge(record), entity.constructor === Object, changesTo(make(record as never, page), entity)];
    };
    return [name, reduce];
  });
  const reducers = {
    Markup: (html: unknown) => isMarkup(html) && [String(html)],
    WpError: (error: unknown) => error instanceof WpError && [error.code, error.message],
    ...Object.fromEntries(entities),
  };
  return stringify(value, standIn ? { ...reducers, standIn } : reducers);
}

export function deserialize(text: string, page: PageContext): unknown {
  const revivers: Record<string, (value: never) => unknown> = {
    Markup: ([html]: [string]) => new Markup(html),
    WpError: ([code, message]: [string, string]) => new WpError(code, message),
  };
  for (const [name, { make }] of ENTITY_TYPES) {
    revivers[name] = ([record, isCopy, changes]: SerializedEntity) =>
      Object.assign(isCopy ? { ...make(record, page) } : make(record, page), changes);
  }
  return parse(text, revivers as Parameters<typeof parse>[1]);
}

function changesTo(pristine: object, entity: object): Record<string, unknown> {
  const isSame = (one: unknown, other: unknown) =>
    one === other || (isMarkup(one) && isMarkup(other) && one.val === other.val);
  return Object.fromEntries(
    Object.entries(entity).filter(([name, value]) => !isSame(value, Reflect.get(pristine, name))),
  );
}
