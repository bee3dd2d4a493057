import type { Trace } from '../cache/index.ts';
import type { Connection, Reader } from './reader.ts';
import { FORMATTED_FIELDS, type TermRecord, toMap } from './records.ts';
import { Batches, byId } from './rest/batch.ts';
import { readCollection } from './rest/collection.ts';
import { findTaxonomy } from './site/site.ts';
import { tags } from './tags.ts';

export interface TermQuery {
  taxonomy: string;
  ids?: number[];
  excludeIds?: number[];
  slugs?: string[];
  parent?: number;
  search?: string;
  hideEmpty?: boolean;
  orderby?: 'id' | 'include' | 'name' | 'slug' | 'include_slugs' | 'term_group' | 'description' | 'count';
  order?: 'asc' | 'desc';
  offset?: number;
  limit?: number;
}

interface RestTerm extends Omit<TermRecord, 'parent' | 'meta' | 'fields'> {
  parent?: number;
  meta?: unknown;
  acf?: unknown;
}

const FIELDS = 'id,taxonomy,slug,link,name,description,parent,count,meta,acf';

export class Terms {
  readonly #reader: Reader;
  readonly #batches = new Batches<number, TermRecord>(async (taxonomy, ids) =>
    byId(await fetchTerms(await this.#reader.connection(), { taxonomy, ids })),
  );

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  list(query: TermQuery): Promise<TermRecord[]> {
    return this.#reader.read(`terms:${JSON.stringify(query)}`, async (connection, trace) => {
      const terms = await fetchTerms(connection, query);
      const { taxonomy, ids, slugs, hideEmpty, orderby } = query;
      trace.tag(ids?.map(tags.term) ?? slugs?.map(tags.slug) ?? [tags.terms(taxonomy)]);
      if (hideEmpty || orderby === 'count') trace.tag([tags.counts(taxonomy)]);
      tagWith(trace, terms);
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
      trace.tag([tags.term(id)]);
      tagWith(trace, term ? [term] : []);
      trace.minor = !term;
      return term;
    });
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

function tagWith(trace: Trace, terms: TermRecord[]): void {
  for (const { id, parent, taxonomy } of terms) {
    trace.tag(parent ? [tags.term(id), tags.under(tags.term(parent)), tags.deep(taxonomy)] : [tags.term(id)]);
  }
  // Counts change with every post, and few pages print them. Those that do take this tag when they read one.
  trace.ownTags.push(...new Set(terms.map((term) => tags.counts(term.taxonomy))));
}

export async function fetchTerms({ client, site, links }: Connection, query: TermQuery): Promise<TermRecord[]> {
  const taxonomy = findTaxonomy(site, query.taxonomy);
  const isEmpty = query.ids?.length === 0 || query.slugs?.length === 0 || (query.parent && !taxonomy?.hierarchical);
  if (!taxonomy || isEmpty) return [];
  const params = {
    include: query.ids,
    exclude: query.excludeIds,
    slug: query.slugs,
    parent: query.parent,
    search: query.search,
    hide_empty: query.hideEmpty,
    orderby: query.orderby,
    order: query.order,
    _fields: FIELDS,
    ...FORMATTED_FIELDS,
  };
  const window = { offset: query.offset, limit: query.limit, wholePages: true };
  const { data } = await readCollection<RestTerm>(client, taxonomy.route, params, window);
  return data.map(({ acf, ...term }) => ({
    ...term,
    link: links.toFrontend(term.link),
    description: links.inHtml(term.description),
    parent: term.parent ?? 0,
    meta: toMap(term.meta),
    fields: links.inData(toMap(acf)),
  }));
}
