import { autop } from '@wordpress/autop';
import { numberOf, partLink, partsOf } from '../../query/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { type PostRecord, parseArguments, splitAtComments, stripTags, trimWords } from '../../wordpress/index.ts';
import { renderedContent } from '../content.ts';
import { Post } from '../entities.ts';
import type { Facade } from '../facade.ts';
import { anchor, attributes, escapeKeepingEntities } from '../format/escape.ts';
import { texturize } from '../format/typography.ts';
import { RECORD } from '../record.ts';
import { type Answer, currentPost, findPost, fromPost, type PostRef, pageOf, type Stateful } from '../state.ts';
import { say } from '../words.ts';

/** Which part of a post this page shows, and whether it shows what follows `<!--more-->`. */
function position(wp: Stateful, post: PostRecord): { parts: string[]; part: number; whole: boolean } {
  const parts = post.printed ? Array.from({ length: post.printed.parts }, () => '') : partsOf(post.content);
  if (parts.length === 1 && !post.content.includes('<!--more')) return { parts, part: 1, whole: true };
  const { vars, flags, posts } = pageOf(wp).query;
  const part = Math.min(numberOf(vars.page) || 1, parts.length);
  return { parts, part, whole: part > 1 || (flags.includes('singular') && posts[0]?.id === post.id) };
}

/** A post's content, rendered: the part that this page shows, up to `<!--more-->` in a list. */
export async function get_the_content(
  this: Facade,
  moreText?: string | null,
  stripTeaser = false,
  post?: PostRef,
): Promise<Html> {
  const found = await findPost(this, post);
  if (!found) return '';
  if (found.isProtected) return this.get_the_password_form(new Post(found, pageOf(this)));
  if (found.printed) {
    const options = {
      moreText: moreText == null ? undefined : String(moreText),
      stripTeaser: stripTeaser || undefined,
    };
    return markup(await renderedContent(pageOf(this), new Post(found, pageOf(this)), options));
  }

  const { parts, part, whole } = position(this, found);
  const content = parts[part - 1] ?? '';
  const [marker, ownText = ''] = /<!--more(.*?)-->/.exec(content) ?? [];
  if (!marker) return markup(content);

  // What takes the marker's place is inside a paragraph only if the marker was.
  const replaced = (html: string) => content.replace(marker, () => html);
  const landing = `<span id="more-${found.id}"></span>`;
  const hidesTeaser = stripTeaser || (part === 1 && content.includes('<!--noteaser-->'));
  if (whole && !hidesTeaser) return markup(replaced(landing));
  if (whole) {
    const [, ...rest] = splitAtComments(replaced(marker + landing), /^more/);
    return markup(rest.join(''));
  }

  const label = escapeKeepingEntities(`Continue reading ${stripTags(found.title)}`);
  const usual = moreText ?? `<span aria-label="${label}">(more&hellip;)</span>`;
  const text = usual && (stripTags(ownText).trim() || usual);
  const link = text && ` ${anchor(`${found.link}#more-${found.id}`, text, { class: 'more-link' })}`;
  return markup(splitAtComments(replaced(link + marker), /^more/)[0] ?? '');
}

/** The current post's content, rendered: the part that this page shows, up to `<!--more-->` in a list. */
export function the_content(this: Facade, moreText?: string | null, stripTeaser = false): Promise<Html> {
  return this.get_the_content(moreText, stripTeaser);
}

/** A post's own excerpt, or else the first words of its content. */
export function get_the_excerpt<Ref extends PostRef = undefined>(this: Stateful, post?: Ref): Answer<Ref, Html> {
  return fromPost(this, post, (found) => markup(excerptOf(this, found)), '');
}

function excerptOf(wp: Stateful, post: PostRecord): string {
  if (post.printed) return post.excerpt;
  if (post.isProtected) return 'There is no excerpt because this is a protected post.';
  if (post.hasExcerpt) return post.excerpt;
  // REST's excerpt is the one for a list. On the post's own page it runs past `<!--more-->`, or begins at a later part.
  const { parts, part, whole } = position(wp, post);
  const shown = parts[part - 1] ?? '';
  return whole && (part > 1 || shown.includes('<!--more')) ? trimWords(shown, 55, ' [&hellip;]') : post.excerpt;
}

/** The current post's excerpt, in paragraphs. */
export function the_excerpt(this: Facade): Html {
  const current = currentPost(this);
  const filtered = current && pageOf(this).read(current[RECORD]).printed?.excerpt;
  if (filtered !== undefined) return markup(filtered);
  const excerpt = texturize(String(this.get_the_excerpt()));
  return markup(/[<\n]/.test(excerpt) ? autop(excerpt) : excerpt && `<p>${excerpt}</p>\n`);
}

/** Whether a post has an excerpt of its own. */
export function has_excerpt<Ref extends PostRef = undefined>(this: Stateful, post?: Ref): Answer<Ref, boolean> {
  return fromPost(this, post, ({ hasExcerpt }) => hasExcerpt, false);
}

const linkPagesDefaults = (wp: Stateful) => ({
  before: `<p class="post-nav-links">${say(wp, 'Pages:')}`,
  after: '</p>',
  link_before: '',
  link_after: '',
  aria_current: 'page',
  next_or_number: 'number' as 'number' | 'next',
  separator: ' ',
  nextpagelink: say(wp, 'Next page'),
  previouspagelink: say(wp, 'Previous page'),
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
  const { parts, part, whole } = position(this, post);
  if (parts.length === 1) return '';

  const label = (text: string) => options.link_before + text + options.link_after;
  const link = (to: number, text: string) =>
    anchor(partLink(pageOf(this).site, post, to), label(text), { class: 'post-page-numbers' });
  if (options.next_or_number !== 'number') {
    const previous = part > 1 ? [link(part - 1, options.previouspagelink)] : [];
    const next = part < parts.length ? [link(part + 1, options.nextpagelink)] : [];
    return whole ? markup(options.before + [...previous, ...next].join(options.separator) + options.after) : '';
  }
  const current = attributes({ class: 'post-page-numbers current', 'aria-current': options.aria_current });
  const links = parts.map((_, at) => {
    const text = options.pagelink.replaceAll('%', String(at + 1));
    return whole && at + 1 === part ? `<span${current}>${label(text)}</span>` : link(at + 1, text);
  });
  return markup(`${options.before} ${links.join(options.separator)}${options.after}`);
}
