import { anchor } from '../../formatting/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { type ListArgument, parseArguments, toIds } from '../../wordpress/index.ts';
import { translateCore } from '../core-translations.ts';
import { findPost, pageContextOf, type TemplateTagThis } from '../current-post.ts';
import { Post } from '../entities.ts';
import type { Facade } from '../facade.ts';
import {
  NAVIGATION_ARGUMENTS,
  type NavigationArgs,
  navigationMarkup,
  previousAndNextLinks,
} from '../markup/navigation.ts';

/** The arguments that limit which posts count as adjacent. */
type AdjacentArgs = [inSameTerm?: boolean, excludedTerms?: ListArgument<number>, taxonomy?: string];

/** The post published just before or after the current one. */
export async function get_adjacent_post(
  this: TemplateTagThis,
  inSameTerm = false,
  excludedTerms: ListArgument<number> = '',
  previous = true,
  taxonomy = 'category',
): Promise<Post | null> {
  const page = pageContextOf(this);
  const post = await findPost(this);
  if (!post || post.type === 'attachment') return null;
  const adjacent = { taxonomy, inSameTerm: Boolean(inSameTerm), excluded: toIds(excludedTerms) };
  const found = await page.wordpress.posts.adjacent(post, { side: previous ? 'before' : 'after', ...adjacent });
  return found ? new Post(found, page) : null;
}

/** The post published just before the current one. */
export function get_previous_post(
  this: Facade,
  ...[inSameTerm, excludedTerms, taxonomy]: AdjacentArgs
): Promise<Post | null> {
  return this.get_adjacent_post(inSameTerm, excludedTerms, true, taxonomy);
}

/** The post published just after the current one. */
export function get_next_post(
  this: Facade,
  ...[inSameTerm, excludedTerms, taxonomy]: AdjacentArgs
): Promise<Post | null> {
  return this.get_adjacent_post(inSameTerm, excludedTerms, false, taxonomy);
}

function linkTo(wp: Facade, post: Post | null, rel: 'prev' | 'next', format: string, text: string): Html {
  if (!post) return '';
  const title = String(post.title() || translateCore(wp, rel === 'prev' ? 'Previous Post' : 'Next Post'));
  const label = text.replace(/%title|%date/g, (token) => (token === '%title' ? title : `${wp.get_the_date('', post)}`));
  return markup(format.replaceAll('%link', () => anchor(post.permalink(), label, { rel })));
}

/** A link to the previous post. `%link` in `format` is the link; `%title` and `%date` in `text` are the post's. */
export async function get_previous_post_link(
  this: Facade,
  format = '&laquo; %link',
  text = '%title',
  ...among: AdjacentArgs
): Promise<Html> {
  const post = await (this.is_attachment() ? this.get_post_parent() : this.get_previous_post(...among));
  return linkTo(this, post, 'prev', format, text);
}

/** A link to the next post. `%link` in `format` is the link; `%title` and `%date` in `text` are the post's. */
export async function get_next_post_link(
  this: Facade,
  format = '%link &raquo;',
  text = '%title',
  ...among: AdjacentArgs
): Promise<Html> {
  return linkTo(this, await this.get_next_post(...among), 'next', format, text);
}

/** A link to the previous post. */
export const previous_post_link = get_previous_post_link;

/** A link to the next post. */
export const next_post_link = get_next_post_link;

interface PostNavigationArgs extends NavigationArgs {
  prev_text?: string;
  next_text?: string;
  in_same_term?: boolean;
  excluded_terms?: ListArgument<number>;
  taxonomy?: string;
}

/** Links to the previous and next posts, in a `<nav>`. */
export async function get_the_post_navigation(this: Facade, args: PostNavigationArgs | string = {}): Promise<Html> {
  const known = ['prev_text', 'next_text', 'in_same_term', 'excluded_terms', 'taxonomy', ...NAVIGATION_ARGUMENTS];
  const parsed = parseArguments('get_the_post_navigation', args, known);
  const among: AdjacentArgs = [parsed.in_same_term, parsed.excluded_terms, parsed.taxonomy];
  const links = await Promise.all([
    this.get_previous_post_link('%link', parsed.prev_text, ...among),
    this.get_next_post_link('%link', parsed.next_text, ...among),
  ]);
  const defaults = {
    screen_reader_text: translateCore(this, 'Post navigation'),
    aria_label: translateCore(this, 'Posts'),
    class: 'post-navigation',
  };
  return navigationMarkup(previousAndNextLinks(...links), parsed, defaults);
}

/** Links to the previous and next posts, in a `<nav>`. */
export const the_post_navigation = get_the_post_navigation;
