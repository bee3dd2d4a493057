import { hash } from 'node:crypto';
import { cacheTags, tagsForTerm } from '../../invalidation/index.ts';
import type { TermQuery, TermRecord } from '../../records/index.ts';
import { type Awaitable, allReady, whenReady } from '../../support/index.ts';
import { GroupedBatchLoader, keyById } from '../batch-loader.ts';
import type { WordPress } from '../wordpress.ts';
import { AncestorLoader } from './ancestor-loader.ts';

export class TermRepository {
  readonly #wordpress: WordPress;
  readonly #batches: GroupedBatchLoader<number, TermRecord>;
  readonly #ancestorLoader: AncestorLoader<TermRecord>;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
    this.#batches = new GroupedBatchLoader(wordpress.cache, async (taxonomy, ids) =>
      keyById(await (await wordpress.connection()).source.terms({ taxonomy, ids, isById: true })),
    );
    this.#ancestorLoader = new AncestorLoader('term', wordpress, {
      get: (id, taxonomy) => this.get(id, taxonomy),
      primeBySlugs: async ({ source }, taxonomy, slugs) => {
        for (const term of await source.terms({ taxonomy, slugs })) this.prime(term);
      },
    });
  }

  list(query: TermQuery): Awaitable<TermRecord[]> {
    return this.#wordpress.remember(`terms:${JSON.stringify(query)}`, async ({ source }, collector) => {
      const terms = await source.terms(query);
      const { taxonomy, ids, slugs, hideEmpty, orderby } = query;
      collector.tag(ids?.map(cacheTags.term) ?? slugs?.map(cacheTags.slug) ?? [cacheTags.terms(taxonomy)]);
      collector.tag(terms.flatMap(tagsForTerm));
      // Counts change with every post, and few pages print them. Those pages add this tag when they read a count.
      if (hideEmpty || orderby === 'count') collector.tag([cacheTags.termCounts(taxonomy)]);
      else collector.ownTags.push(cacheTags.termCounts(taxonomy));
      collector.lowPriority = terms.length === 0;
      // An archive looks its term up by slug, and its posts then look the same term up by id.
      if (slugs) for (const term of terms) this.prime(term);
      return terms;
    });
  }

  paddedCounts(taxonomy: string, ids: number[]): Awaitable<[number, number][] | undefined> {
    return this.#wordpress.remember(`counts:${taxonomy}:${hash('sha1', ids.join())}`, async ({ source }, collector) => {
      collector.tag([cacheTags.terms(taxonomy), cacheTags.termCounts(taxonomy)]);
      return source.paddedCounts?.(taxonomy, ids);
    });
  }

  get(id: number, taxonomy?: string): Awaitable<TermRecord | undefined> {
    if (!Number.isSafeInteger(id) || id <= 0) return undefined;
    if (!taxonomy) return this.#getOfAnyTaxonomy(id);
    return this.#wordpress.remember(`term:${id}:${taxonomy}`, async (_, collector) => {
      const term = await this.#batches.get(taxonomy, id);
      collector.tag(term ? tagsForTerm(term) : [cacheTags.term(id)]);
      collector.ownTags.push(cacheTags.termCounts(taxonomy));
      collector.lowPriority = !term;
      return term;
    });
  }

  prime(term: TermRecord): void {
    this.#wordpress.prime(`term:${term.id}:${term.taxonomy}`, term, tagsForTerm(term), [
      cacheTags.termCounts(term.taxonomy),
    ]);
  }

  getMany(ids: readonly number[], taxonomy: string): Awaitable<TermRecord[]> {
    const found = allReady(ids.map((id) => this.get(id, taxonomy)));
    return whenReady(found, (terms) => terms.filter((term) => term !== undefined));
  }

  /** Parent first. */
  ancestors(term: TermRecord): Promise<TermRecord[]> {
    return this.#ancestorLoader.of(term, term.taxonomy);
  }

  async #getOfAnyTaxonomy(id: number): Promise<TermRecord | undefined> {
    const names = Object.keys((await this.#wordpress.site()).taxonomies);
    return (await Promise.all(names.map((name) => this.get(id, name)))).find(Boolean);
  }
}
