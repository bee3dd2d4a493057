import type { Reader } from './reader.ts';
import type { TermRecord } from './records.ts';
import { Batches, byId } from './rest/batch.ts';
import type { TermQuery } from './source.ts';
import { tags } from './tags.ts';

export class Terms {
  readonly #reader: Reader;
  readonly #batches = new Batches<number, TermRecord>(async (taxonomy, ids) =>
    byId(await (await this.#reader.connect()).source.terms({ taxonomy, ids })),
  );

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  list(query: TermQuery): Promise<TermRecord[]> {
    return this.#reader.read(`terms:${JSON.stringify(query)}`, async ({ source }, trace) => {
      const terms = await source.terms(query);
      const { taxonomy, ids, slugs, hideEmpty, orderby } = query;
      trace.tag(ids?.map(tags.term) ?? slugs?.map(tags.slug) ?? [tags.terms(taxonomy)]);
      trace.tag(terms.flatMap(tagsOfTerm));
      // Counts change with every post, and few pages print them. Those that do take this tag when they read one.
      if (hideEmpty || orderby === 'count') trace.tag([tags.counts(taxonomy)]);
      else trace.ownTags.push(tags.counts(taxonomy));
      trace.minor = terms.length === 0;
      return terms;
    });
  }

  async get(id: number, taxonomy?: string): Promise<TermRecord | undefined> {
    if (!Number.isSafeInteger(id) || id <= 0) return undefined;
    if (!taxonomy) {
      const names = Object.keys((await this.#reader.site()).taxonomies);
      return (await Promise.all(names.map((name) => this.get(id, name)))).find(Boolean);
    }
    return this.#reader.read(`term:${id}:${taxonomy}`, async (_, trace) => {
      const term = await this.#batches.get(taxonomy, id);
      trace.tag(term ? tagsOfTerm(term) : [tags.term(id)]);
      trace.ownTags.push(tags.counts(taxonomy));
      trace.minor = !term;
      return term;
    });
  }

  offer(term: TermRecord): void {
    this.#reader.offer(`term:${term.id}:${term.taxonomy}`, term, tagsOfTerm(term), [tags.counts(term.taxonomy)]);
  }

  async getMany(ids: readonly number[], taxonomy: string): Promise<TermRecord[]> {
    return (await Promise.all(ids.map((id) => this.get(id, taxonomy)))).filter((term) => term !== undefined);
  }

  /** Parent first. */
  async ancestors(term: TermRecord): Promise<TermRecord[]> {
    const line: TermRecord[] = [];
    let parent = await this.get(term.parent, term.taxonomy);
    while (parent && !line.some(({ id }) => id === parent?.id)) {
      line.push(parent);
      parent = await this.get(parent.parent, term.taxonomy);
    }
    return line;
  }
}

export function tagsOfTerm({ id, parent, taxonomy }: TermRecord): string[] {
  return parent ? [tags.term(id), tags.under(tags.term(parent)), tags.deep(taxonomy)] : [tags.term(id)];
}
