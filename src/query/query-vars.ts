import type { Site } from '../records/index.ts';
import type { QueryVars } from './main-query.ts';

const CORE_VARS = [
  'p',
  'page_id',
  'name',
  'pagename',
  'attachment',
  'attachment_id',
  'post_type',
  'page',
  'paged',
  'cpage',
  'cat',
  'taxonomy',
  'term',
  'post_format',
  'author',
  'author_name',
  'm',
  'year',
  'monthnum',
  'day',
  's',
  'order',
  'orderby',
  'feed',
  'embed',
  'tb',
  'robots',
  'sitemap',
];

/** The query variables in a query string that WordPress knows. Others, such as `utm_source`, are ignored. */
export function readQueryString(search: string, site: Site): QueryVars {
  if (search === '') return {};
  const params = new URLSearchParams(search);
  const typesAndTaxonomies = [...Object.values(site.taxonomies), ...customPostTypes(site)].filter(
    (item) => item.public,
  );
  const vars: QueryVars = {};
  for (const name of [...CORE_VARS, ...typesAndTaxonomies.map((item) => item.queryVar)]) {
    const value = params.getAll(name).at(-1);
    // An empty search is still a search.
    if (value || (value === '' && name === 's')) vars[name] = value;
  }
  return vars;
}

export function customPostTypes(site: Site) {
  return Object.values(site.types).filter((type) => type.public && !['post', 'page', 'attachment'].includes(type.name));
}
