import { escapeKeepingEntities } from '../../formatting/index.ts';
import { absint, type MainQuery } from '../../query/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { FACADE_STATE, type PostRef, pageContextOf, type TemplateTagThis } from '../current-post.ts';
import { type Post, type Term, User } from '../entities.ts';
import type { Facade } from '../facade.ts';
import { type PostTypeObject, toPostTypeObject } from '../type-objects.ts';

const NUMERIC_VARS = ['p', 'page_id', 'attachment_id', 'page', 'paged', 'year', 'monthnum', 'day'];
const ID_VARS = ['cat', 'tag_id', 'author'];

/** Whether the main loop has another post. At its end, the loop rewinds. */
export function have_posts(this: TemplateTagThis): boolean {
  const state = this[FACADE_STATE];
  const hasMore = state.cursor + 1 < state.page.query.posts.length;
  if (!hasMore) state.cursor = -1;
  return hasMore;
}

/** Makes the main loop's next post the current one, in this composer only. In a view, write `for post in posts`. */
export function the_post(this: TemplateTagThis): void {
  wp_reset_postdata.call(this);
  if (pageContextOf(this).query.posts.length > 0) this[FACADE_STATE].cursor += 1;
}

/** Rewinds this composer's loop. */
export function rewind_posts(this: TemplateTagThis): void {
  this[FACADE_STATE].cursor = -1;
}

/** Makes any post the current one, in this composer only. In a view, write `set post = …`. */
export async function setup_postdata(this: Facade, post: PostRef): Promise<void> {
  (this as unknown as TemplateTagThis)[FACADE_STATE].postData = (await this.get_post(post)) ?? undefined;
}

/** Undoes `setup_postdata()`. */
export function wp_reset_postdata(this: TemplateTagThis): void {
  this[FACADE_STATE].postData = undefined;
}

/** The post, term, author or post type that the page is about. */
export function get_queried_object(this: TemplateTagThis): Post | Term | User | PostTypeObject | null {
  const page = pageContextOf(this);
  const { queried } = page.query;
  if (queried?.kind === 'user') return new User(queried.record);
  return queried?.kind === 'type' ? toPostTypeObject(page.site, queried.name) : (page.entityOf(queried) ?? null);
}

/** The id of the post, term or author that the page is about, or 0. */
export function get_queried_object_id(this: TemplateTagThis): number {
  const { queried } = pageContextOf(this).query;
  return queried && 'record' in queried ? queried.record.id : 0;
}

/** One of WordPress's public query variables, such as `paged`, `s` or `year`. */
export function get_query_var<T = string>(
  this: TemplateTagThis,
  name: string,
  fallback: T = '' as T,
): string | number | T {
  const vars = completeVars(pageContextOf(this).query);
  const value = Object.hasOwn(vars, name) ? vars[name] : undefined;
  if (NUMERIC_VARS.includes(name) || (ID_VARS.includes(name) && value)) return absint(value);
  return value ?? fallback;
}

/** The URL's query variables, plus those that WordPress fills in as it runs the query. */
function completeVars({ vars, flags, posts: [post] }: MainQuery): MainQuery['vars'] {
  if (flags.includes('search')) return { post_type: 'any', ...vars };
  if (!post || !flags.includes('singular')) return vars;
  const isById = vars.p || vars.page_id || vars.attachment_id || flags.includes('front_page');
  return {
    ...vars,
    name: isById ? undefined : post.slug,
    pagename: vars.pagename && post.slug,
    post_type: ['post', 'page', 'attachment'].includes(post.type) ? undefined : post.type,
  };
}

/** The words searched for, escaped unless `escaped` is false. */
export function get_search_query(this: TemplateTagThis, escaped = true): Html | string {
  const words = pageContextOf(this).query.vars.s ?? '';
  return escaped ? markup(escapeKeepingEntities(words)) : words;
}

/** The words searched for, escaped. */
export function the_search_query(this: TemplateTagThis): Html | string {
  return get_search_query.call(this);
}

/** The candidate views for this page, most specific first. The first that exists is rendered. */
export function template_hierarchy(this: TemplateTagThis): string[] {
  return pageContextOf(this).templateTags.hierarchy(pageContextOf(this));
}
