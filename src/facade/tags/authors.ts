import { anchor, type HtmlAttributes } from '../../formatting/index.ts';
import { buildPath, linkInContext, toSlug, type UserRecord } from '../../records/index.ts';
import { type Awaitable, memoizeByObject, toPromise, whenReady } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { chooseOption, parseArguments, unsupportedArgumentError } from '../../wordpress/index.ts';
import { currentPost, findPost, pageContextOf, type TemplateTagThis } from '../current-post.ts';
import { type Comment, isComment, isUser, User } from '../entities.ts';
import { ENTITY_RECORD } from '../entity-record.ts';
import type { Facade } from '../facade.ts';
import { avatarTag, avatarUrl } from '../markup/avatar.ts';

/** The user with this id, or else the current post's author. */
function findAuthor(wp: TemplateTagThis, id?: number | false | null): Awaitable<UserRecord | undefined> {
  const page = pageContextOf(wp);
  const post = Number(id) ? undefined : currentPost(wp);
  const wanted = Number(id) || (post && page.trackPost(post[ENTITY_RECORD]).author);
  if (wanted !== undefined) return page.wordpress.users.get(wanted);
  const { queried } = page.query;
  return queried?.kind === 'user' ? queried.record : undefined;
}

const authorLink = memoizeByObject(({ link, name }: UserRecord) => anchor(link, name, { rel: 'author' }));

function printAuthor(wp: TemplateTagThis, print: (user: UserRecord) => string): Promise<Html> {
  return toPromise(() => whenReady(findAuthor(wp), (user) => markup(user ? print(user) : '')));
}

/** The name of the current post's author. */
export function get_the_author(this: TemplateTagThis): Promise<Html> {
  return printAuthor(this, ({ name }) => name);
}

/** The name of the current post's author. */
export function the_author(this: Facade): Promise<Html> {
  return this.get_the_author();
}

/** A field of an author: `ID`, `display_name`, `description`, `user_nicename`, `user_url`, or meta shown in REST. */
export async function get_the_author_meta(
  this: TemplateTagThis,
  field: string,
  id?: number | false | null,
): Promise<unknown> {
  const post = field === 'ID' && !id ? await findPost(this) : undefined;
  if (post) return post.author;
  const record = await findAuthor(this, id);
  if (!record) return '';
  const user = new User(record);
  const fields = {
    ...Object.fromEntries(Object.entries(record.meta).map(([key, { one }]) => [key, structuredClone(one)])),
    ...user,
    nicename: user.user_nicename,
    url: user.user_url,
    user_description: user.description,
  };
  if (Object.hasOwn(fields, field)) return Reflect.get(fields, field);
  throw unsupportedArgumentError(
    'get_the_author_meta',
    `the field "${field}"`,
    'Register it as user meta with show_in_rest.',
  );
}

/** The URL of an author's archive. */
export async function get_author_posts_url(this: TemplateTagThis, id: number, nicename = ''): Promise<string> {
  const { wordpress, site } = pageContextOf(this);
  const { permalinks } = site;
  const user = nicename || !permalinks.structure ? undefined : await wordpress.users.get(Number(id));
  const path = nicename && permalinks.structure && buildPath(permalinks, permalinks.authorBase, nicename);
  return user?.link ?? linkInContext(site, 'archive', path || `/?author=${Number(id)}`);
}

/** The current post's author, linked to their archive. */
export function get_the_author_posts_link(this: TemplateTagThis): Promise<Html> {
  return printAuthor(this, authorLink);
}

/** The current post's author, linked to their archive. */
export function the_author_posts_link(this: Facade): Promise<Html> {
  return this.get_the_author_posts_link();
}

/** The author with this id. Only users with a published post can be found. */
export function get_userdata(this: Facade, id: number): Promise<User | false> {
  return this.get_user_by('id', id);
}

/** The author with this id or slug. */
export async function get_user_by(
  this: TemplateTagThis,
  field: 'id' | 'ID' | 'slug',
  value: string | number,
): Promise<User | false> {
  const { users } = pageContextOf(this).wordpress;
  const byId = () => users.get(Number(value));
  const user = await chooseOption('get_user_by', 'field', field, {
    id: byId,
    ID: byId,
    slug: () => users.bySlug(toSlug(String(value))),
  })();
  return user ? new User(user) : false;
}

async function avatarOf(wp: TemplateTagThis, who: number | User | Comment): Promise<string> {
  const record =
    isUser(who) || isComment(who) ? who[ENTITY_RECORD] : await pageContextOf(wp).wordpress.users.get(Number(who));
  return record?.avatar ?? '';
}

/** The avatar URL of a user or of a comment's author, or false if avatars are off. */
export async function get_avatar_url(
  this: TemplateTagThis,
  who: number | User | Comment,
  args: { size?: number } = {},
): Promise<string | false> {
  const { size = 96 } = parseArguments('get_avatar_url', args, ['size']);
  return avatarUrl(await avatarOf(this, who), size) || false;
}

/** The avatar of a user or of a comment's author, as an `<img>`. The default image is the site's own setting. */
export async function get_avatar(
  this: Facade,
  who: number | User | Comment,
  size = 96,
  fallback: '' | null = '',
  alt = '',
  extra: HtmlAttributes = {},
): Promise<Html> {
  if (fallback)
    throw unsupportedArgumentError('get_avatar', 'a default image', 'Choose one under Settings → Discussion.');
  return markup(avatarTag(await avatarOf(this, who), size, { alt, ...extra }));
}

/** Prints as `get_the_author_meta()` does. */
export const the_author_meta = get_the_author_meta;
