import { parse, stringify } from 'devalue';
import { isMarkup, Markup } from '../view/index.ts';
import { tags } from '../wordpress/index.ts';
import { Comment, isComment, isPost, isTerm, isUser, Post, RECORD, Term, User } from './entities.ts';
import type { Page } from './page.ts';

type Entity = Post | Term | User | Comment;
/** Its record, whether it is a plain copy, and the fields that the theme added or changed. */
type Stored = [record: never, isCopy: boolean, changes: Record<string, unknown>];

const KINDS = {
  Post: { is: isPost, make: (record: never, page: Page) => new Post(record, page) },
  Term: { is: isTerm, make: (record: never, page: Page) => new Term(record, page) },
  User: { is: isUser, make: (record: never) => new User(record) },
  Comment: { is: isComment, make: (record: never) => new Comment(record) },
};

/**
 * A theme's value as text, so that no two requests share an object and any store can hold it.
 * Throws for what text cannot hold, such as a function, with the value's `path`.
 */
export function encode(value: unknown, page: Page): string {
  const reducers = Object.entries(KINDS).map(([name, { is, make }]) => [
    name,
    (entity: unknown) => is(entity) && toStored(entity, make(entity[RECORD] as never, page), page),
  ]);
  return stringify(value, { Markup: (html) => isMarkup(html) && [String(html)], ...Object.fromEntries(reducers) });
}

export function decode(text: string, page: Page): unknown {
  const revivers = Object.entries(KINDS).map(([name, { make }]) => [
    name,
    ([record, isCopy, changes]: Stored) =>
      Object.assign(isCopy ? { ...make(record, page) } : make(record, page), changes),
  ]);
  return parse(text, { Markup: ([html]) => new Markup(html), ...Object.fromEntries(revivers) });
}

function toStored(entity: Entity, pristine: Entity, page: Page): Stored {
  const isSame = (one: unknown, other: unknown) =>
    one === other || (isMarkup(one) && isMarkup(other) && `${one}` === `${other}`);
  const changes = Object.entries(entity).filter(([name, value]) => !isSame(value, Reflect.get(pristine, name)));
  // Whoever gets the term back may read its count.
  if (isTerm(entity)) page.wordpress.cache.trace?.ownTags.push(tags.counts(entity.taxonomy));
  return [entity[RECORD] as never, entity.constructor === Object, Object.fromEntries(changes)];
}
