import { UnsupportedError } from '../../rest/index.ts';
import {
  chooseOption,
  findPostByIdOrPath,
  type PostArgs,
  parseArguments,
  parsePostArgs,
  toList,
} from '../../wordpress/index.ts';
import { canCallPhp, phpValue } from '../call-php.ts';
import {
  type AwaitableIfId,
  currentPost,
  type PostRef,
  pageContextOf,
  type TemplateTagThis,
  withPost,
} from '../current-post.ts';
import { Post } from '../entities.ts';
import type { Facade } from '../facade.ts';
import { findPages, PAGE_ARGUMENTS, type PageArgs } from '../queries/find-pages.ts';
import type { OnlyKnownArguments } from '../site-types.ts';
import { type PostTypeObject, toPostTypeObject } from '../type-objects.ts';

/** The post with this id, or the current post. Null for one that a visitor may not see. */
export function get_post<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, Post | null> {
  const current = currentPost(this);
  return withPost(
    this,
    post,
    (found) => (found.id === current?.ID ? current : new Post(found, pageContextOf(this))),
    null,
  );
}

/** The five newest posts, or those that match `WP_Query` arguments. Without the plugin, an unsupported argument is an error. */
export async function get_posts<const Args extends PostArgs | string>(
  this: TemplateTagThis,
  args?: Args & OnlyKnownArguments<Args>,
): Promise<Args extends { fields: 'ids' } ? number[] : Post[]> {
  const page = pageContextOf(this);
  const query = await parsePostArgs(page.wordpress, args ?? {}).catch((error) => {
    if (!(error instanceof UnsupportedError && canCallPhp(this))) throw error;
  });
  if (!query) return phpValue(this, 'get_posts', args);
  const { posts } = await page.wordpress.posts.list(query);
  return posts.map((post) => (query.summary ? post.id : new Post(post, page))) as never;
}

interface QueryResult<Item> {
  posts: Item[];
  post_count: number;
  found_posts: number;
  max_num_pages: number;
}

/** A query with totals: `posts`, `post_count`, `found_posts` and `max_num_pages`. With the plugin it runs in WordPress. */
export async function WP_Query<const Args extends PostArgs | string>(
  this: Facade,
  args: Args & OnlyKnownArguments<Args>,
): Promise<QueryResult<Args extends { fields: 'ids' } ? number : Post>> {
  if (canCallPhp(this)) return phpValue(this, 'WP_Query', args);
  const page = pageContextOf(this);
  const withSize = this.wp_parse_args(args, { posts_per_page: await page.source.postsPerPage() });
  const query = await parsePostArgs(page.wordpress, withSize as PostArgs);
  const { posts, total } = await page.wordpress.posts.list({ ...query, needsTotal: true });
  // WordPress counts nothing on a page past the last one.
  const found = posts.length > 0 ? total : 0;
  return {
    posts: posts.map((post) => (query.summary ? post.id : new Post(post, page))) as never,
    post_count: posts.length,
    found_posts: found,
    max_num_pages: query.limit ? Math.ceil(found / query.limit) : 0,
  };
}

/** A list of pages. By default they are sorted by title, each followed by its descendants. */
export async function get_pages(this: TemplateTagThis, args: PageArgs | string = {}): Promise<Post[]> {
  const page = pageContextOf(this);
  return (await findPages(page, parseArguments('get_pages', args, PAGE_ARGUMENTS))).map((post) => new Post(post, page));
}

/** The page, or post of another type, at a path of slugs such as `about/team`. */
export async function get_page_by_path(
  this: TemplateTagThis,
  path: string,
  output: 'OBJECT' | null = 'OBJECT',
  types: string | string[] = 'page',
): Promise<Post | null> {
  chooseOption('get_page_by_path', 'output', output ?? 'OBJECT', { OBJECT: true });
  const page = pageContextOf(this);
  const found = await Promise.all(
    toList(types).map((type) => findPostByIdOrPath(page.wordpress, page.site, { type, path: String(path ?? '') })),
  );
  const post = found.find(Boolean);
  return post ? new Post(post, page) : null;
}

/** A post's parent. */
export async function get_post_parent(this: Facade, post?: PostRef): Promise<Post | null> {
  const parent = await this.wp_get_post_parent_id(post);
  return parent ? this.get_post(parent) : null;
}

/** One field of a post, such as `post_name`. */
export async function get_post_field(this: Facade, field: string, post?: PostRef): Promise<unknown> {
  const found = await this.get_post(post);
  return found && (Object.hasOwn(found, field) || field === 'post_content') ? Reflect.get(found, field) : '';
}

/** A post type's name, label and taxonomies. */
export function get_post_type_object(this: TemplateTagThis, name: string): PostTypeObject | null {
  return toPostTypeObject(pageContextOf(this).site, name);
}
