import { customPostTypes, type QueryVars } from '../../../query/index.ts';
import { datePermastruct, indexPhpPrefix, joinSegments, rewriteTagsIn, type Site } from '../../../records/index.ts';
import { memoizeByObject, memoizeByString, pathSegments, percentDecode } from '../../../support/index.ts';

type Candidates = readonly (readonly Readonly<QueryVars>[])[];

const TOKEN_PATTERNS: Record<string, string> = {
  '%year%': '(?<year>\\d{4})',
  '%monthnum%': '(?<monthnum>\\d{1,2})',
  '%day%': '(?<day>\\d{1,2})',
  '%post_id%': '(?<p>\\d+)',
  '%postname%': '(?<name>[^/]+)',
  '%category%': '.+?',
};

/**
 * What a path could mean, likeliest first. The counterpart of WordPress's rewrite rules, which REST does not give:
 * these are guesses, and count only once something is found whose own address is this path.
 * The members of an inner list are equally likely, and are tried together.
 */
export function guessQueryVars(path: string, site: Site): Candidates {
  return readerOf(site)(path);
}

const readerOf = memoizeByObject((site: Site) => memoizeByString((path) => guess(path, site)));

function guess(path: string, site: Site): Candidates {
  if (!site.permalinks.structure) return /^\/(index\.php)?$/.test(path) ? [[{}]] : [];
  if (missesRoot(path, site)) return [];

  const [, rest = '', paged, cpage] =
    /^(.*?)(?:(?:^|\/)page\/?(\d+)|(?:^|\/)comment-page-(\d+))?$/s.exec(withoutRoot(path)) ?? [];
  const paging = { ...(paged ? { paged } : {}), ...(cpage ? { cpage } : {}) };
  if (rest === '') return [[paging]];

  const singular = readSingular(rest, site);
  const dates = readDate(rest, site);
  // Where a post's address could be a date's, as /2012/ can, WordPress prefers the post.
  const mayBePost = singular.some((vars) => vars.post_type === 'post');
  const groups = [
    ...readArchive(rest, site).map((vars) => [vars]),
    ...(mayBePost ? [singular, dates] : [dates, singular]),
  ];
  const baseless = Object.values(site.taxonomies).filter(({ base }) => withoutRoot(base) === '');
  groups.push(baseless.map(({ queryVar }) => ({ [queryVar]: percentDecode(rest) })));
  return groups.filter((group) => group.length > 0).map((group) => group.map((vars) => ({ ...vars, ...paging })));
}

/** Whether any of WordPress's rules would take the path, whatever it then finds. */
export function matchesRewriteRule(path: string, site: Site): boolean {
  const { structure } = site.permalinks;
  if (!structure) return true;
  if (missesRoot(path, site)) return false;
  // The rule for pages takes every path, except where it could hide posts: then it takes only pages that exist.
  if (!/^[^%]*%(postname|category|author)%/.test(structure)) return true;

  const segments = pathSegments(structure);
  const beginnings = segments
    .map((_, at) => segments.slice(0, at + 1).join('/'))
    .filter((start) => start.includes('%'));
  const rest = withoutRoot(path).replace(/\/(page\/?|comment-page-)\d+$/, '');
  const isPostLike = [...beginnings, `${structure}/%author%`].some((start) => matchStructure(start, rest));
  const isOther = guessQueryVars(path, site).some((group) => group.some((vars) => !vars.pagename));
  return isPostLike || isOther || /\/attachment\/[^/]+$/.test(rest);
}

/** On a site whose addresses begin with index.php, WordPress understands no other, nor one that is percent-encoded. */
function missesRoot(path: string, site: Site): boolean {
  return indexPhpPrefix(site.permalinks) !== '' && !/^\/(index\.php[^%]*)?$/.test(path);
}

function* archiveRules(site: Site): Generator<[base: string, variable: string]> {
  const { front, authorBase } = site.permalinks;
  yield ['search', 's'];
  for (const taxonomy of Object.values(site.taxonomies)) if (taxonomy.public) yield [taxonomy.base, taxonomy.queryVar];
  yield [joinSegments(front, 'type'), 'post_format'];
  yield [authorBase, 'author_name'];
}

function readArchive(path: string, site: Site): QueryVars[] {
  const types = customPostTypes(site).filter(({ archive }) => archive && withoutRoot(archive) === path);
  const others = [...archiveRules(site)].flatMap(([base, variable]) => {
    const value = below(base, path);
    return value ? [{ [variable]: percentDecode(variable === 's' ? value.replaceAll('+', ' ') : value) }] : [];
  });
  return [...types.map((type) => ({ post_type: type.name })), ...others];
}

function readDate(path: string, site: Site): QueryVars[] {
  const day = datePermastruct(site.permalinks);
  // Where the year does not come first, WordPress has a rule for days alone.
  if (day.endsWith('%year%')) return [matchStructure(day, path)].filter((vars) => vars !== undefined);
  const month = day.replace('%day%', '');
  const year = month.replace('%monthnum%', '');
  return [day, month, year].map((structure) => matchStructure(structure, path)).filter((vars) => vars !== undefined);
}

function readSingular(path: string, site: Site): QueryVars[] {
  const [, whole, page] = /^(.+)\/(\d+)$/.exec(path) ?? [];
  const parts = whole ? readPost(whole, site).map((vars) => ({ ...vars, page })) : [];
  return [...readPost(path, site), ...parts];
}

function readPost(path: string, site: Site): QueryVars[] {
  const custom = customPostTypes(site).flatMap((type) => {
    const name = withoutRoot(type.base) === '' ? path : below(type.base, path);
    return name ? [{ [type.queryVar]: name }] : [];
  });
  const { name, p } = matchStructure(site.permalinks.structure, path) ?? {};
  // WordPress gives no page a number for a slug, as it would be taken for a part.
  const page = /(^|\/)\d+$/.test(path) ? [] : [{ pagename: path }];
  return [...custom, ...page, ...(name || p ? [{ post_type: 'post', ...(p ? { p } : { name }) }] : [])];
}

function matchStructure(structure: string, path: string): QueryVars | undefined {
  let pattern = withoutRoot(structure).replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const seen = new Set<string>();
  for (const token of rewriteTagsIn(pattern)) {
    pattern = pattern.replace(token, (!seen.has(token) && TOKEN_PATTERNS[token]) || '[^/]+');
    seen.add(token);
  }
  const match = new RegExp(`^${pattern}$`).exec(path);
  return match ? { ...match.groups } : undefined;
}

/** What follows `base` in `path`. */
function below(base: string, path: string): string | undefined {
  const prefix = pathSegments(withoutRoot(base));
  const segments = pathSegments(path);
  const matches =
    prefix.length > 0 && prefix.every((segment, at) => percentDecode(segment) === percentDecode(segments[at] ?? ''));
  return matches ? segments.slice(prefix.length).join('/') : undefined;
}

function withoutRoot(path: string): string {
  return joinSegments(path).replace(/^index\.php(\/|$)/, '');
}
