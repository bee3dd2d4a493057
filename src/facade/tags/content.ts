import { anchor, toHtmlAttributes } from '../../formatting/index.ts';
import { currentPostPart, postPartLink } from '../../query/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { parseArguments } from '../../wordpress/index.ts';
import { translateCore } from '../core-translations.ts';
import {
  type AwaitableIfId,
  currentPost,
  findPost,
  type PostRef,
  pageContextOf,
  type TemplateTagThis,
  withPost,
} from '../current-post.ts';
import { Post } from '../entities.ts';
import { ENTITY_RECORD } from '../entity-record.ts';
import type { Facade } from '../facade.ts';

/** A post's content, rendered: the part that this page shows, up to `<!--more-->` in a list. */
export async function get_the_content(
  this: Facade,
  moreText?: string | null,
  stripTeaser = false,
  post?: PostRef,
): Promise<Html> {
  const found = await findPost(this, post);
  if (!found) return '';
  if (found.isProtected) return this.get_the_password_form(new Post(found, pageContextOf(this)));
  const options = { moreText: moreText == null ? undefined : String(moreText), stripTeaser: stripTeaser || undefined };
  return markup(await pageContextOf(this).content(found, options));
}

/** The current post's content, rendered: the part that this page shows, up to `<!--more-->` in a list. */
export function the_content(this: Facade, moreText?: string | null, stripTeaser = false): Promise<Html> {
  return this.get_the_content(moreText, stripTeaser);
}

/** A post's manual excerpt, or else the first words of its content. */
export function get_the_excerpt<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, Html> {
  return withPost(
    this,
    post,
    (found) => markup(pageContextOf(this).templateTags.excerpt(found, pageContextOf(this))),
    '',
  );
}

/** The current post's excerpt, in paragraphs. */
export function the_excerpt(this: Facade): Html {
  const page = pageContextOf(this);
  const current = currentPost(this);
  return current ? markup(page.templateTags.formattedExcerpt(page.trackPost(current[ENTITY_RECORD]), page)) : '';
}

/** Whether a post has a manual excerpt. */
export function has_excerpt<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, boolean> {
  return withPost(this, post, ({ hasExcerpt }) => hasExcerpt, false);
}

const linkPagesDefaults = (wp: TemplateTagThis) => ({
  before: `<p class="post-nav-links">${translateCore(wp, 'Pages:')}`,
  after: '</p>',
  link_before: '',
  link_after: '',
  aria_current: 'page',
  next_or_number: 'number' as 'number' | 'next',
  separator: ' ',
  nextpagelink: translateCore(wp, 'Next page'),
  previouspagelink: translateCore(wp, 'Previous page'),
  pagelink: '%',
  echo: true as boolean | number,
});

/** Links to the current post's `<!--nextpage-->` parts. */
export async function wp_link_pages(
  this: Facade,
  args: Partial<ReturnType<typeof linkPagesDefaults>> | string = {},
): Promise<Html> {
  const defaults = linkPagesDefaults(this);
  const options = { ...defaults, ...parseArguments('wp_link_pages', args, Object.keys(defaults)) };
  const post = await findPost(this);
  if (!post) return '';
  const count = pageContextOf(this).templateTags.partCount(post);
  if (count === 1) return '';
  const { part, whole } = currentPostPart(pageContextOf(this).query, post, count);

  const label = (text: string) => options.link_before + text + options.link_after;
  const link = (to: number, text: string) =>
    anchor(postPartLink(pageContextOf(this).site, post, to), label(text), { class: 'post-page-numbers' });
  if (options.next_or_number !== 'number') {
    const previous = part > 1 ? [link(part - 1, options.previouspagelink)] : [];
    const next = part < count ? [link(part + 1, options.nextpagelink)] : [];
    return whole ? markup(options.before + [...previous, ...next].join(options.separator) + options.after) : '';
  }
  const current = toHtmlAttributes({ class: 'post-page-numbers current', 'aria-current': options.aria_current });
  const links = Array.from({ length: count }, (_, at) => {
    const text = options.pagelink.replaceAll('%', String(at + 1));
    return whole && at + 1 === part ? `<span${current}>${label(text)}</span>` : link(at + 1, text);
  });
  return markup(`${options.before} ${links.join(options.separator)}${options.after}`);
}
