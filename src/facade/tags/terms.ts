import { texturize, toParagraphs } from '../../formatting/index.ts';
import type { TermRecord } from '../../records/index.ts';
import { depthFirst } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { chooseOption } from '../../wordpress/index.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import { isTerm, Term } from '../entities.ts';
import { ENTITY_RECORD } from '../entity-record.ts';
import type { Facade } from '../facade.ts';
import { groupByParent } from '../markup/walker.ts';
import { findTerms, parseTermArgs, type TermArgs } from '../queries/find-terms.ts';
import { type TaxonomyObject, toTaxonomyObject } from '../type-objects.ts';

type Terms<Args> = Args extends { fields: 'ids' }
  ? number[]
  : Args extends { fields: 'names' }
    ? Html[]
    : Args extends { fields: 'slugs' }
      ? string[]
      : Args extends { fields: 'count' }
        ? number
        : Term[];

/** A list of terms: by default sorted by name, without those that have no posts. A bare string names a taxonomy. */
export async function get_terms<const Args extends TermArgs | string>(
  this: TemplateTagThis,
  args?: Args,
  more: TermArgs = {},
): Promise<Terms<Args>> {
  const page = pageContextOf(this);
  const isName = typeof args === 'string' && !args.includes('=');
  const parsed = parseTermArgs(isName ? { taxonomy: args, ...more } : (args ?? {}));
  const shape = chooseOption<(terms: TermRecord[]) => unknown>('get_terms', 'fields', parsed.fields ?? 'all', {
    all: (terms) => terms.map((term) => new Term(term, page)),
    ids: (terms) => terms.map(({ id }) => id),
    names: (terms) => terms.map(({ name }) => markup(name)),
    slugs: (terms) => terms.map(({ slug }) => slug),
    count: (terms) => terms.length,
  });
  return shape(await findTerms(page, parsed)) as Terms<Args>;
}

/** Categories, with the arguments of `get_terms()`. */
export function get_categories<const Args extends TermArgs | string>(this: Facade, args?: Args): Promise<Terms<Args>> {
  return this.get_terms({ taxonomy: 'category', ...parseTermArgs(args ?? {}) }) as Promise<Terms<Args>>;
}

/** Tags, with the arguments of `get_terms()`. */
export function get_tags<const Args extends TermArgs | string>(this: Facade, args?: Args): Promise<Terms<Args>> {
  return this.get_terms({ taxonomy: 'post_tag', ...parseTermArgs(args ?? {}) }) as Promise<Terms<Args>>;
}

/** The term with this id. Naming its taxonomy saves requests. */
export async function get_term(this: TemplateTagThis, term: number | Term, taxonomy?: string): Promise<Term | null> {
  const page = pageContextOf(this);
  const record = isTerm(term)
    ? term[ENTITY_RECORD]
    : await page.wordpress.terms.get(Number(term), taxonomy || undefined);
  return record ? new Term(record, page) : null;
}

/** The category with this id. */
export function get_category(this: Facade, category: number | Term): Promise<Term | null> {
  return this.get_term(category, 'category');
}

/** The term with this slug, name or id. */
export async function get_term_by(
  this: Facade,
  field: 'slug' | 'name' | 'id' | 'ID' | 'term_id',
  value: string | number,
  taxonomy?: string,
): Promise<Term | false> {
  const key = chooseOption('get_term_by', 'field', field, { slug: 'slug', name: 'name', id: '', ID: '', term_id: '' });
  if (!key) return (await this.get_term(Number(value), taxonomy)) ?? false;
  if (!value) return false;
  return (await this.get_terms({ taxonomy, hide_empty: false, [key]: String(value) }))[0] ?? false;
}

/** The URL of a term's archive, given the term, its id, or its slug and taxonomy. */
export async function get_term_link(this: Facade, term: Term | number | string, taxonomy?: string): Promise<string> {
  const found = await (typeof term === 'string'
    ? this.get_term_by('slug', term, taxonomy)
    : this.get_term(term, taxonomy));
  return found ? found[ENTITY_RECORD].link : '';
}

/** The URL of a category's archive. */
export function get_category_link(this: Facade, category: Term | number): Promise<string> {
  return this.get_term_link(isTerm(category) ? category : Number(category), 'category');
}

/** The URL of a tag's archive. */
export function get_tag_link(this: Facade, tag: Term | number): Promise<string> {
  return this.get_term_link(isTerm(tag) ? tag : Number(tag), 'post_tag');
}

/** The ids of a term's descendants, its own children first. */
export async function get_term_children(this: Facade, id: number, taxonomy: string): Promise<number[]> {
  const branch = await this.get_terms({ taxonomy, child_of: id, hide_empty: false, orderby: 'id' });
  const childrenByParent = groupByParent(branch.map((term) => term[ENTITY_RECORD]));
  const childrenOf = (parent: number) => childrenByParent.get(parent)?.map((term) => term.id) ?? [];
  // Guards against a cycle of parents in the database, which would lead back to this term.
  const parents = depthFirst([Number(id)], (parent) => childrenOf(parent).filter((child) => child !== Number(id)));
  return parents.flatMap(childrenOf);
}

/** The ids of a term's or post's ancestors, parent first. `type` is its taxonomy or post type. */
export async function get_ancestors(this: Facade, id: number, type: string): Promise<number[]> {
  if (!this.get_taxonomy(type)) return this.get_post_ancestors(id);
  const { terms } = pageContextOf(this).wordpress;
  const term = await terms.get(Number(id), type);
  return term ? (await terms.ancestors(term)).map((ancestor) => ancestor.id) : [];
}

/** A term's description, in paragraphs. Without a term, that of the archive being shown. */
export async function term_description(this: Facade, term?: number | Term): Promise<Html> {
  const found = term ? await this.get_term(term) : this.get_queried_object();
  return isTerm(found) && found.description ? markup(toParagraphs(texturize(String(found.description)))) : '';
}

/** A category's description, in paragraphs. Without one, that of the archive being shown. */
export function category_description(this: Facade, category?: number | Term): Promise<Html> {
  return this.term_description(category);
}

/** A taxonomy's name, label and post types. */
export function get_taxonomy(this: TemplateTagThis, name: string): TaxonomyObject | false {
  return toTaxonomyObject(pageContextOf(this).site, name);
}
