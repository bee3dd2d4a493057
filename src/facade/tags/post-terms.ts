import { type Html, markup } from '../../view/index.ts';
import { choose, type TermRecord } from '../../wordpress/index.ts';
import { Term } from '../entities.ts';
import type { Facade } from '../facade.ts';
import { anchor } from '../format/escape.ts';
import { isNamed, type Names } from '../names.ts';
import { findPost, type PostRef, pageOf, type Stateful } from '../state.ts';
import { say } from '../words.ts';

async function termsOf(wp: Stateful, post: PostRef, taxonomy: string): Promise<TermRecord[]> {
  const { terms } = (await findPost(wp, post)) ?? {};
  const ids = terms && Object.hasOwn(terms, taxonomy) ? terms[taxonomy] : undefined;
  return ids ? pageOf(wp).wordpress.terms.getMany(ids, taxonomy) : [];
}

/** A post's terms in one taxonomy, by name, or false if it has none. */
export async function get_the_terms(this: Stateful, post: PostRef, taxonomy: string): Promise<Term[] | false> {
  const terms = await termsOf(this, post, taxonomy);
  return terms.length > 0 && terms.map((term) => new Term(term, pageOf(this)));
}

/** A post's categories. */
export async function get_the_category(this: Facade, post?: PostRef): Promise<Term[]> {
  return (await this.get_the_terms(post, 'category')) || [];
}

/** A post's tags, or false if it has none. */
export function get_the_tags(this: Facade, post?: PostRef): Promise<Term[] | false> {
  return this.get_the_terms(post, 'post_tag');
}

/** Links to a post's terms in one taxonomy. */
export async function get_the_term_list(
  this: Stateful,
  post: PostRef,
  taxonomy: string,
  before = '',
  separator = '',
  after = '',
): Promise<Html> {
  const links = (await termsOf(this, post, taxonomy)).map((term) => anchor(term.link, term.name, { rel: 'tag' }));
  return links.length > 0 ? markup(before + links.join(separator) + after) : '';
}

/** Links to a post's terms in one taxonomy, with commas between them. */
export function the_terms(
  this: Facade,
  post: PostRef,
  taxonomy: string,
  before = '',
  separator = ', ',
  after = '',
): Promise<Html> {
  return this.get_the_term_list(post, taxonomy, before, separator, after);
}

/** Links to a post's tags. */
export function get_the_tag_list(this: Facade, before = '', separator = '', after = '', post?: PostRef): Promise<Html> {
  return this.get_the_term_list(post, 'post_tag', before, separator, after);
}

/** Links to the current post's tags, after "Tags: ". */
export function the_tags(this: Facade, before?: string | null, separator = ', ', after = ''): Promise<Html> {
  return this.get_the_tag_list(before ?? say(this, 'Tags: '), separator, after);
}

/** Links to a post's categories: a `<ul>` unless a separator is given. `parents` shows each one's ancestors too. */
export async function get_the_category_list(
  this: Stateful,
  separator = '',
  parents: '' | 'single' | 'multiple' = '',
  post?: PostRef,
): Promise<Html> {
  const { site, wordpress } = pageOf(this);
  const found = await findPost(this, post);
  if (!found?.terms.category) return '';
  const categories = await wordpress.terms.getMany(found.terms.category, 'category');
  if (categories.length === 0) return markup(say(this, 'Uncategorized'));

  const rel = site.permalinks.structure ? 'category tag' : 'category';
  const link = (term: TermRecord, text = term.name) => anchor(term.link, text, { rel });
  const trail = async (term: TermRecord, print: (ancestor: TermRecord) => string) =>
    (await wordpress.terms.ancestors(term)).reduce((html, ancestor) => print(ancestor) + separator + html, '');
  const print = choose<(term: TermRecord) => Promise<string> | string>(
    'get_the_category_list',
    'parents',
    parents || '',
    {
      '': (term) => link(term),
      single: async (term) => link(term, (await trail(term, ({ name }) => name)) + term.name),
      multiple: async (term) => (await trail(term, (ancestor) => anchor(ancestor.link, ancestor.name))) + link(term),
    },
  );
  const links = await Promise.all(categories.map(print));
  if (separator) return markup(links.join(separator));
  return markup(`<ul class="post-categories">${links.map((html) => `\n\t<li>${html}</li>`).join('')}</ul>`);
}

/** Links to a post's categories: a `<ul>` unless a separator is given. */
export function the_category(
  this: Facade,
  separator = '',
  parents: '' | 'single' | 'multiple' = '',
  post?: PostRef,
): Promise<Html> {
  return this.get_the_category_list(separator, parents, post);
}

/** Whether a post has a term in a taxonomy: any, or one with this id, slug or name. */
export async function has_term(
  this: Stateful,
  term: Names | undefined,
  taxonomy: string,
  post?: PostRef,
): Promise<boolean> {
  return (await termsOf(this, post, taxonomy)).some(({ id, slug, name }) => isNamed(term, id, slug, name));
}

/** Whether a post has a category: any, or one with this id, slug or name. */
export function has_category(this: Facade, category?: Names, post?: PostRef): Promise<boolean> {
  return this.has_term(category, 'category', post);
}

/** Whether a post is in a category with this id, slug or name. */
export async function in_category(this: Facade, category: Names, post?: PostRef): Promise<boolean> {
  return [category].flat().some(Boolean) && this.has_category(category, post);
}

/** Whether a post has a tag: any, or one with this id, slug or name. */
export function has_tag(this: Facade, tag?: Names, post?: PostRef): Promise<boolean> {
  return this.has_term(tag, 'post_tag', post);
}
