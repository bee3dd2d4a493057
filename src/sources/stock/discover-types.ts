import type { LinkRewriter } from '../../links/index.ts';
import {
  buildPath,
  indexPhpPrefix,
  inferPermalinkStructure,
  joinSegments,
  type Permalinks,
  type PostType,
  type SamplePost,
  type Site,
  type Taxonomy,
} from '../../records/index.ts';
import { isDeniedOrMissing, type RestClient, type RestParams } from '../../rest/index.ts';
import { pathSegments } from '../../support/index.ts';
import { toSqlDate } from './records/fields.ts';

interface RestTypeOrTaxonomy {
  slug: string;
  name: string;
  description: string;
  hierarchical: boolean;
  rest_base: string;
  rest_namespace: string;
}

export interface RestType extends RestTypeOrTaxonomy {
  has_archive: boolean | string;
  taxonomies: string[];
}

export interface RestTaxonomy extends RestTypeOrTaxonomy {
  types: string[];
}

const EDITOR_INTERNALS = /^(nav_menu|wp_)/;
const CORE_TYPES = ['post', 'page', 'attachment'];
const CORE_QUERY_VARS: Record<string, string> = { category: 'category_name', post_tag: 'tag' };
/** REST gives only a taxonomy's plural. */
const CORE_SINGULARS = new Map(Object.entries({ Categories: 'Category', Tags: 'Tag' }));

/** The site's post types and taxonomies. REST does not give their URL structure, so it is inferred from samples. */
export async function discoverTypesAndTaxonomies(
  client: RestClient,
  links: LinkRewriter,
  restTypes: RestType[],
  restTaxonomies: RestTaxonomy[],
  publicNames: string[] | undefined,
): Promise<Pick<Site, 'types' | 'taxonomies' | 'permalinks'>> {
  const sample = async (route: string, params: RestParams = {}): Promise<SamplePost[]> => {
    const { data } = await client
      .get<{ id: number; slug: string; link: string; date?: string }[]>(route, {
        per_page: 1,
        _fields: 'id,slug,link,date',
        ...params,
      })
      .catch((error) => (isDeniedOrMissing(error) && route !== '/wp/v2/posts' ? { data: [] } : Promise.reject(error)));
    return data.map((item) => ({ ...item, date: toSqlDate(item.date), path: links.pathOf(item.link) ?? '' }));
  };
  const samplePath = async (item: RestTypeOrTaxonomy) =>
    CORE_TYPES.includes(item.slug)
      ? undefined
      : (await sample(routeOf(item), { parent: item.hierarchical ? 0 : undefined }))[0]?.path;
  const isPublic = (item: RestTypeOrTaxonomy) =>
    item.slug === 'attachment' || (publicNames?.includes(item.slug) ?? true);

  const types = restTypes.filter((type) => !EDITOR_INTERNALS.test(type.slug));
  const taxonomies = restTaxonomies.filter((taxonomy) => !EDITOR_INTERNALS.test(taxonomy.slug));
  const [posts, [author], typePaths, termPaths] = await Promise.all([
    sample('/wp/v2/posts', { per_page: 20, orderby: 'slug' }),
    sample('/wp/v2/users'),
    Promise.all(types.map(samplePath)),
    Promise.all(taxonomies.map(samplePath)),
  ]);
  const categoryPath = termPaths[taxonomies.findIndex((taxonomy) => taxonomy.slug === 'category')];
  const permalinks = inferPermalinks(posts, author?.path, categoryPath);

  return {
    permalinks,
    types: byName(types.map((type, at) => toPostType(type, isPublic(type), typePaths[at], permalinks))),
    taxonomies: byName(
      taxonomies.map((taxonomy, at) => toTaxonomy(taxonomy, isPublic(taxonomy), termPaths[at], permalinks)),
    ),
  };
}

function inferPermalinks(posts: SamplePost[], authorPath?: string, categoryPath = '?'): Permalinks {
  const [authorBase, categoryBase] = [baseOf(authorPath), baseOf(categoryPath)];
  const inferred = inferPermalinkStructure(posts);
  const front =
    authorBase?.match(/^(.*?)\/?author$/)?.[1] ??
    categoryBase?.match(/^(.*?)\/?category$/)?.[1] ??
    joinSegments(inferred.split('%')[0] ?? '');
  // A site with no posts still has its default category, which shows whether permalinks are pretty.
  const assumed = categoryBase === undefined ? '' : `/${joinSegments(front, '%postname%')}`;
  const structure = posts.length > 0 ? inferred : assumed + (categoryPath.endsWith('/') ? '/' : '');
  return { structure, front, authorBase: authorBase ?? joinSegments(front, 'author') };
}

function toPostType(type: RestType, isPublic: boolean, path: string | undefined, permalinks: Permalinks): PostType {
  const base = baseOf(path) ?? joinSegments(permalinks.front, type.slug);
  const front = `${base}/`.startsWith(`${permalinks.front}/`) ? permalinks.front : indexPhpPrefix(permalinks);
  const prettyArchive = buildPath(permalinks, type.has_archive === true ? base : `${front}/${type.has_archive}`);
  const archive = permalinks.structure && !path?.includes('?') ? prettyArchive : `/?post_type=${type.slug}`;
  return {
    ...commonFields(type, isPublic, path),
    description: type.description,
    searchable: isPublic,
    taxonomies: type.taxonomies,
    base,
    archive: type.has_archive ? archive : undefined,
  };
}

function toTaxonomy(
  taxonomy: RestTaxonomy,
  isPublic: boolean,
  path: string | undefined,
  { front }: Permalinks,
): Taxonomy {
  const common = commonFields(taxonomy, isPublic, path);
  const queryVar = CORE_QUERY_VARS[taxonomy.slug] ?? common.queryVar;
  return {
    ...common,
    singularLabel: CORE_SINGULARS.get(taxonomy.name) ?? taxonomy.name,
    field: taxonomy.rest_base,
    types: taxonomy.types,
    base: baseOf(path) ?? joinSegments(front, taxonomy.slug.replace(/^post_tag$/, 'tag')),
    queryVar,
  };
}

function commonFields(item: RestTypeOrTaxonomy, isPublic: boolean, path: string | undefined) {
  return {
    name: item.slug,
    label: item.name,
    route: routeOf(item),
    hierarchical: item.hierarchical,
    public: isPublic,
    queryVar: path?.match(/^\/\?([\w-]+)=[^&]*$/)?.[1] ?? item.slug,
  };
}

function routeOf(item: RestTypeOrTaxonomy): string {
  return `/${item.rest_namespace || 'wp/v2'}/${item.rest_base}`;
}

/** All but the last segment of a pretty path. */
function baseOf(path: string | undefined): string | undefined {
  return !path || path.includes('?') ? undefined : pathSegments(path).slice(0, -1).join('/');
}

function byName<T extends { name: string }>(items: T[]): Record<string, T> {
  return Object.fromEntries(items.map((item) => [item.name, item]));
}
