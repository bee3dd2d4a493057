import { escapeKeepingEntities, wrapIfNotEmpty } from '../../formatting/index.ts';
import { stripTags } from '../../html/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { parseArguments } from '../../wordpress/index.ts';
import {
  type AwaitableIfId,
  currentPost,
  findPost,
  type PostRef,
  pageContextOf,
  type TemplateTagThis,
  withPost,
} from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { type IdsOrNames, matchesIdOrName } from '../name-matching.ts';

/** The current post's id. */
export function get_the_ID(this: TemplateTagThis): number | false {
  return currentPost(this)?.ID ?? false;
}

/** The current post's id, to print. */
export function the_ID(this: TemplateTagThis): number | '' {
  return currentPost(this)?.ID ?? '';
}

/** A post's title, with WordPress's prefix if the post is password-protected. */
export function get_the_title<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, Html> {
  return withPost(this, post, (found) => markup(pageContextOf(this).templateTags.title(found)), '');
}

/** The current post's title between two pieces of markup, or nothing if it has none. */
export function the_title(this: Facade, before = '', after = ''): Html {
  return wrapIfNotEmpty(before, this.get_the_title(), after);
}

/** The current post's title, escaped for an attribute. */
export function the_title_attribute(
  this: Facade,
  args: { before?: string; after?: string; echo?: boolean } | string = {},
): Html {
  const { before, after } = parseArguments('the_title_attribute', args, ['before', 'after', 'echo']);
  return markup(escapeKeepingEntities(stripTags(String(this.the_title(before, after)))));
}

/** A post's type, such as `post` or `page`. */
export function get_post_type<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, string | false> {
  return withPost(this, post, ({ type }) => type, false as const);
}

/** A post's status. A visitor sees only published posts. */
export function get_post_status<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, string | false> {
  return withPost(this, post, ({ status }) => (status === 'inherit' ? 'publish' : status), false as const);
}

/** A post's format, such as `aside`, or false for the standard one. */
export function get_post_format<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, string | false> {
  return withPost(this, post, ({ format }) => (format !== 'standard' && format) || false, false as const);
}

/** Whether a post has a format: any, or one of these. */
export function has_post_format<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  formats?: IdsOrNames,
  post?: Ref,
): AwaitableIfId<Ref, boolean> {
  return withPost(
    this,
    post,
    ({ format }) => !['', 'standard'].includes(format) && matchesIdOrName(formats, format),
    false,
  );
}

/** Whether a post is sticky. */
export function is_sticky<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, boolean> {
  return withPost(this, post, ({ sticky }) => sticky, false);
}

/** Whether a post's content needs a password. */
export function post_password_required<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, boolean> {
  return withPost(this, post, ({ isProtected }) => isProtected, false);
}

/** The file name of the template chosen for a post in the editor, or an empty string. */
export function get_page_template_slug<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, string | false> {
  return withPost(this, post, ({ template }) => template, false as const);
}

/** The id of a post's parent, or 0. */
export function wp_get_post_parent_id<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, number | false> {
  return withPost(this, post, ({ parent }) => parent, false as const);
}

/** The ids of a post's ancestors, parent first. */
export async function get_post_ancestors(this: TemplateTagThis, post?: PostRef): Promise<number[]> {
  const found = await findPost(this, post);
  return found ? pageContextOf(this).wordpress.posts.ancestorIds(found) : [];
}
