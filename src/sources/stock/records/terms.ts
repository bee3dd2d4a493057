import { findTaxonomy, type TermQuery, type TermRecord } from '../../../records/index.ts';
import { fetchAllPages } from '../../../rest/index.ts';
import type { SourceConnection } from '../../../wordpress/index.ts';
import { ACF_FORMAT_PARAMS, readMetaAndAcf } from './fields.ts';

interface RestTerm extends Omit<TermRecord, 'parent' | 'meta' | 'fields'> {
  parent?: number;
  meta?: unknown;
  acf?: unknown;
}

export async function fetchTerms({ client, site, links }: SourceConnection, query: TermQuery): Promise<TermRecord[]> {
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
    _fields: 'id,taxonomy,slug,link,name,description,parent,count,meta,acf',
    ...ACF_FORMAT_PARAMS,
  };
  const window = { offset: query.offset, limit: query.limit, wholePages: true };
  const { data } = await fetchAllPages<RestTerm>(client, taxonomy.route, params, window);
  return data.map(({ meta, acf, ...term }) => ({
    ...term,
    link: links.toFrontend(term.link),
    description: links.rewriteHtml(term.description),
    parent: term.parent ?? 0,
    ...readMetaAndAcf({ meta, acf }, links),
  }));
}
