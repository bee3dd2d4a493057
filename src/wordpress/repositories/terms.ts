import { tags, tagsOfTerm } from '../../invalidation/index.ts';
import type { TermQuery, TermRecord } from '../../records/index.ts';
import { type Awaitable, allReady, whenReady } from '../../support/index.ts';
import { Batches, byId } from '../batch-loader.ts';
import type { WordPress } from '../wordpress.ts';
import { Ancestry } from './ancestors.ts';

export class Terms {
  readonly #wordpress: WordPress;
  readonly #batches = new Batches<number, TermRecord>(async (taxonomy, ids) =>
    byId(await (await this.#wordpress.connect()).source.terms({ taxonomy, ids })),
  );
  readonly #ancestry: Ancestry<TermRecord>;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
    this.#ancestry = new Ancestry('term', wordpress, {
      get: (id, taxonomy) => this.get(id, taxonomy),
      offerAll: async ({ source }, taxonomy, slugs) => {
        for (const term of await source.terms({ taxonomy, slugs })) this.offer(term);
      },
    });
  }

  list(query: TermQuery): Awaitable<TermRecord[]> {
    return this.#wordpress.read(`terms:${JSON.stringify(query)}`, async ({ source }, trace) => {
      const terms = await source.terms(query);
      const { taxonomy, ids, slugs, hideEmpty, orderby } = query;
      trace.tag(ids?.map(tags.term) ?? slugs?.map(tags.slug) ?? [tags.terms(taxonomy)]);
      trace.tag(terms.flatMap(tagsOfTerm));
      // Counts change with every post, and few pages print them. Those that do take this tag when they read one.
      if (hideEmpty || orderby === 'count') trace.tag([tags.counts(taxonomy)]);
      else trace.ownTags.push(tags.counts(taxonomy));
      trace.minor = terms.length === 0;
      // An archive's term is found by its slug, and then its posts name it by id.
      if (slugs) for (const term of terms) this.offer(term);
      return terms;
    });
  }

  get(id: number, taxonomy?: string): Awaitable<TermRecord | undefined> {
    if (!Number.isSafeInteger(id) || id <= 0) return undefined;
    if (!taxonomy) return this.#getOfAnyTaxonomy(id);
    return this.#wordpress.read(`term:${id}:${taxonomy}`, async (_, trace) => {
      const term = await this.#batches.get(taxonomy, id);
      trace.tag(term ? tagsOfTerm(term) : [tags.term(id)]);
      trace.ownTags.push(tags.counts(taxonomy));
      trace.minor = !term;
      return term;
    });
  }

  offer(term: TermRecord): void {
    this.#wordpress.offer(`term:${term.id}:${term.taxonomy}`, term, tagsOfTerm(term), [tags.counts(term.taxonomy)]);
  }

  getMany(ids: readonly number[], taxonomy: string): Awaitable<TermRecord[]> {
    const found = allReady(ids.map((id) => this.get(id, taxonomy)));
    return whenReady(found, (terms) => terms.filter((term) => term !== undefined));
  }

  /** Parent first. */
  ancestors(term: TermRecord): Promise<TermRecord[]> {
    return this.#ancestry.of(term, term.taxonomy);
  }

  async #getOfAnyTaxonomy(id: number): Promise<TermRecord | undefined> {
    const names = Object.keys((await this.#wordpress.site()).taxonomies);
    return (await Promise.all(names.map((name) => this.get(id, name)))).find(Boolean);
  }
}
