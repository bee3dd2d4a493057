import type { PostArgs } from '../wordpress/index.ts';
import type { PostRef } from './current-post.ts';
import type { Term, User } from './entities.ts';

// `wp-node types` writes a declaration file that fills these interfaces. While they are empty, any name compiles.

/**
 * The site's ACF fields: the type of each field's value, by its name and by its key.
 *
 * @example
 * ```ts
 * import type { SiteFields } from 'wp-node';
 *
 * type FieldName = keyof SiteFields;
 * ```
 */
// biome-ignore lint/suspicious/noEmptyInterface: declarations merge into it.
export interface SiteFields {}

/**
 * The names that the site has, each as a union: `postType`, `menuLocation`, and `queryArgument` for its taxonomies.
 *
 * @example
 * ```ts
 * import type { SiteNames } from 'wp-node';
 *
 * type Kinds = keyof SiteNames;
 * ```
 */
// biome-ignore lint/suspicious/noEmptyInterface: declarations merge into it.
export interface SiteNames {}

/**
 * Further arguments of `get_posts()` and `WP_Query()`, such as a plugin's. Add them once `wp-node types` has made queries strict.
 *
 * @example
 * ```ts
 * import type { QueryArguments } from 'wp-node';
 *
 * declare module 'wp-node' {
 *   interface QueryArguments {
 *     lang?: string;
 *   }
 * }
 * export const inFrench: QueryArguments = { lang: 'fr' };
 * ```
 */
export interface QueryArguments {
  title?: string;
  pagename?: string;
  exact?: boolean;
  sentence?: boolean;
  search_columns?: string[];
  comment_count?: number | { value: number; compare?: string };
  m?: number | string;
  w?: number;
}

type Declared<Kind extends string> = SiteNames extends Record<Kind, infer Name extends string> ? Name : string;

export type FieldName = [keyof SiteFields] extends [never] ? string : Extract<keyof SiteFields, string>;
export type MenuLocation = Declared<'menuLocation'>;

type NamedArgument = keyof { [Name in keyof PostArgs as string extends Name ? never : Name]: true };
type PostTypeName = Declared<'postType'> | 'any';

/** Makes an unknown argument or post type an error, once the site's names are declared. */
export type OnlyKnownArguments<Args> =
  string extends Declared<'queryArgument'>
    ? unknown
    : Args extends string
      ? unknown
      : Record<Exclude<keyof Args, NamedArgument | keyof QueryArguments | Declared<'queryArgument'>>, never> &
          (Args extends { post_type: infer Type }
            ? string extends Type
              ? unknown
              : { post_type: PostTypeName | readonly PostTypeName[] }
            : unknown);

/** The object that has ACF fields: a post, a term, a user, a menu item, `term_5`, `user_2` or `option`. */
export type FieldOwner = PostRef | Term | User | { ID: number } | string;
