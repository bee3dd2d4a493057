import { anchor, escapeUrl, wrapIfNotEmpty } from '../../formatting/index.ts';
import type { PostRecord, TermRecord } from '../../records/index.ts';
import { type Awaitable, allReady, toPromise, whenReady } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { chooseOption } from '../../wordpress/index.ts';
import { translateCore } from '../core-translations.ts';
import { type PostRef, pageContextOf, type TemplateTagThis, withPostAsync } from '../current-post.ts';
import { Term } from '../entities.ts';
import type { Facade } from '../facade.ts';
import { type IdsOrNames, matchesIdOrName } from '../name-matching.ts';

function termsOf(wp: TemplateTagThis, post: PostRef, taxonomy: string): Promise<TermRecord[]> {
  const find = ({ terms }: PostRecord) =>
    Object.hasOwn(terms, taxonomy) ? pageContextOf(wp).wordpress.terms.getMany(terms[taxonomy] ?? [], taxonomy) : [];
  return withPostAsync(wp, post, find, []);
}

/** A post's terms in one taxonomy, sorted by name, or false if it has none. */
export async function get_the_terms(this: TemplateTagThis, post: PostRef, taxonomy: string): Promise<Term[] | false> {
  const terms = await termsOf(this, post, taxonomy);
  return terms.length > 0 && terms.map((term) => new Term(term, pageContextOf(this)));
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
export function get_the_term_list(
  this: TemplateTagThis,
  post: PostRef,
  taxonomy: string,
  before = '',
  separator = '',
  after = '',
): Promise<Html> {
  const print = (terms: TermRecord[]) =>
    wrapIfNotEmpty(
      before,
      terms.map((term) => anchor(term.link, term.name, { rel: 'tag' })).join(separator ?? ''),
      after,
    );
  return toPromise(() => whenReady(termsOf(this, post, taxonomy), print));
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
  return this.get_the_tag_list(before ?? translateCore(this, 'Tags: '), separator, after);
}

/** Links to a post's categories: a `<ul>` unless a separator is given. `parents` shows each one's ancestors too. */
export function get_the_category_list(
  this: TemplateTagThis,
  separator = '',
  parents: '' | 'single' | 'multiple' = '',
  post?: PostRef,
): Promise<Html> {
  const print = ({ terms: { category } }: PostRecord) =>
    category
      ? whenReady(pageContextOf(this).wordpress.terms.getMany(category, 'category'), (categories) =>
          categoryList(this, categories, separator, parents),
        )
      : '';
  return withPostAsync(this, post, print, '');
}

function categoryList(
  wp: TemplateTagThis,
  categories: TermRecord[],
  separator: string,
  parents: string,
): Awaitable<Html> {
  if (categories.length === 0) return markup(translateCore(wp, 'Uncategorized'));

  const { site, wordpress } = pageContextOf(wp);
  const rel = site.permalinks.structure ? 'category tag' : 'category';
  const link = (term: TermRecord, text = term.name) => `<a href="${escapeUrl(term.link)}" rel="${rel}">${text}</a>`;
  const join = (links: string[]) =>
    markup(
      separator
        ? links.join(separator)
        : `<ul class="post-categories">${links.map((html) => `\n\t<li>${html}</li>`).join('')}</ul>`,
    );
  if (!parents) return join(categories.map((term) => link(term)));

  const ancestorsHtml = async (term: TermRecord, print: (ancestor: TermRecord) => string) =>
    (await wordpress.terms.ancestors(term)).reduce((html, ancestor) => print(ancestor) + separator + html, '');
  const print = chooseOption<(term: TermRecord) => Awaitable<string>>('get_the_category_list', 'parents', parents, {
    single: async (term) => link(term, (await ancestorsHtml(term, ({ name }) => name)) + term.name),
    multiple: async (term) =>
      (await ancestorsHtml(term, (ancestor) => anchor(ancestor.link, ancestor.name))) + link(term),
  });
  return whenReady(allReady(categories.map(print)), join);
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
  this: TemplateTagThis,
  term: IdsOrNames | undefined,
  taxonomy: string,
  post?: PostRef,
): Promise<boolean> {
  return (await termsOf(this, post, taxonomy)).some(({ id, slug, name }) => matchesIdOrName(term, id, slug, name));
}

/** Whether a post has a category: any, or one with this id, slug or name. */
export function has_category(this: Facade, category?: IdsOrNames, post?: PostRef): Promise<boolean> {
  return this.has_term(category, 'category', post);
}

/** Whether a post is in a category with this id, slug or name. */
export async function in_category(this: Facade, category: IdsOrNames, post?: PostRef): Promise<boolean> {
  return [category].flat().some(Boolean) && this.has_category(category, post);
}

/** Whether a post has a tag: any, or one with this id, slug or name. */
export function has_tag(this: Facade, tag?: IdsOrNames, post?: PostRef): Promise<boolean> {
  return this.has_term(tag, 'post_tag', post);
}
