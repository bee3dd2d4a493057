import type { MenuItemRecord, PostRecord } from '../records/index.ts';
import { percentDecode } from '../support/index.ts';
import type { PageContext } from './page-context.ts';

/** The ancestors of the queried object. */
export interface Ancestry {
  /** Ids of its ancestor posts. `terms` has the ids of its ancestor terms. */
  posts: number[];
  terms: number[];
  /** Ids of the terms that are assigned directly to the queried post. */
  parents: number[];
}

/** The CSS classes that show how each menu item relates to the current page. */
export function menuItemClasses(
  page: PageContext,
  items: MenuItemRecord[],
  ancestry: Ancestry,
): Map<MenuItemRecord, string[]> {
  const { queried, flags } = page.query;
  const { site } = page;
  const objectType =
    queried?.kind === 'post' ? queried.record.type : queried?.kind === 'term' && queried.record.taxonomy;

  const current = new Set(items.filter((item) => isCurrent(page, item)));
  const currentParents = new Set([...current].map(({ parent }) => parent));
  const parentOf = new Map(items.map(({ id, parent }) => [id, parent]));
  const assignedTermItems = new Set(
    items.filter((item) => item.type === 'taxonomy' && ancestry.parents.includes(item.objectId)),
  );
  const ancestors = new Set<number>();
  for (const item of current) {
    for (let id = item.parent; id && !ancestors.has(id); id = parentOf.get(id) ?? 0) {
      ancestors.add(id);
    }
  }
  const parentObject =
    current.size > 0 && queried && 'record' in queried && 'parent' in queried.record && queried.record.parent;

  const classesOf = (item: MenuItemRecord) => {
    const isPost = item.type === 'post_type';
    const isPage = isPost && item.object === 'page';
    const isCurrentItem = current.has(item);
    const isHome = isPost
      ? item.objectId === site.frontPage
      : item.type === 'custom' && isSameUrl(item.url, `${site.urls.frontend}/`);
    const isParent = assignedTermItems.has(item) || currentParents.has(item.id);
    const isPostsPage = isPost && item.objectId === site.options.page_for_posts && !flags.includes('page');
    const ancestorIds = isPost ? ancestry.posts : item.type === 'taxonomy' ? ancestry.terms : [];
    return [
      `menu-item menu-item-type-${item.type} menu-item-object-${item.object}`,
      isHome && 'menu-item-home',
      isPost && item.objectId === site.options.wp_page_for_privacy_policy && 'menu-item-privacy-policy',
      isCurrentItem && 'current-menu-item',
      isCurrentItem && isPage && `page_item page-item-${item.objectId}`,
      isCurrentItem && (isPage || (isHome && page.url.path === '/' && !page.url.search)) && 'current_page_item',
      ancestorIds.includes(item.objectId) && `current-${objectType}-ancestor`,
      ancestors.has(item.id) && 'current-menu-ancestor',
      isParent && 'current-menu-parent',
      (assignedTermItems.has(item) || item.objectId === (parentObject || undefined)) && `current-${objectType}-parent`,
      (isPostsPage || (isPage && isParent)) && 'current_page_parent',
      isPage && ancestors.has(item.id) && 'current_page_ancestor',
    ].filter((name) => name !== false);
  };
  return new Map(items.map((item) => [item, [...item.classes, ...classesOf(item)]]));
}

function isCurrent(page: PageContext, item: MenuItemRecord): boolean {
  const { queried, flags, vars } = page.query;
  if (flags.includes('404') && item.type !== 'custom') return false;
  if (item.type === 'post_type') return queried?.kind === 'post' && queried.record.id === item.objectId;
  if (item.type === 'taxonomy') return queried?.kind === 'term' && queried.record.id === item.objectId;
  if (item.type === 'post_type_archive') return flags.includes('post_type_archive') && vars.post_type === item.object;
  const { frontend } = page.site.urls;
  const { path, search } = page.url;
  return (
    isSameUrl(item.url, frontend + path + search) ||
    (flags.includes('front_page') && isSameUrl(item.url, `${frontend}/`))
  );
}

function isSameUrl(link: string, url: string): boolean {
  const normalize = (text: string) =>
    percentDecode(text)
      .replace(/(?<=.)#.*/, '')
      .replace(/\/$/, '');
  return link !== '' && normalize(link) === normalize(url);
}

export async function ancestryOf(
  { query: { queried, flags }, site, wordpress }: PageContext,
  items: MenuItemRecord[],
): Promise<Ancestry> {
  const none: Ancestry = { posts: [], terms: [], parents: [] };
  const idsOf = (records: { id: number }[]) => records.map(({ id }) => id);
  const hasTerms = items.some((item) => item.type === 'taxonomy');
  if (queried?.kind === 'term' && hasTerms)
    return { ...none, terms: idsOf(await wordpress.terms.ancestors(queried.record)) };
  if (queried?.kind !== 'post') return none;

  const post: PostRecord = queried.record;
  if (site.types[post.type]?.hierarchical) return { ...none, posts: await wordpress.posts.ancestorIds(post) };
  if (!flags.includes('singular') || !hasTerms) return none;
  const hierarchical = Object.entries(post.terms).filter(([taxonomy]) => site.taxonomies[taxonomy]?.hierarchical);
  const assigned = (
    await Promise.all(hierarchical.map(([taxonomy, ids]) => wordpress.terms.getMany(ids, taxonomy)))
  ).flat();
  const ancestors = await Promise.all(assigned.map((term) => wordpress.terms.ancestors(term)));
  return { ...none, parents: idsOf(assigned), terms: idsOf([...assigned, ...ancestors.flat()]) };
}
