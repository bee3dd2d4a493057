import { anchor, toClassName, toHtmlAttributes } from '../../formatting/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { isTruthy, parseArguments, toArguments, toIds } from '../../wordpress/index.ts';
import { formatCount, translateCore } from '../core-translations.ts';
import { pageContextOf } from '../current-post.ts';
import { ENTITY_RECORD } from '../entity-record.ts';
import type { Facade } from '../facade.ts';
import { renderTreeItems } from '../markup/walker.ts';
import { findPages, PAGE_ARGUMENTS, type PageArgs } from '../queries/find-pages.ts';
import { findTerms, type TermArgs } from '../queries/find-terms.ts';
import { padCounts } from '../queries/pad-counts.ts';

interface ListPagesArgs extends PageArgs {
  depth?: number;
  /** The heading. If it is empty, only the items are printed. */
  title_li?: string | false;
  link_before?: string;
  link_after?: string;
  echo?: boolean;
}

interface PageMenuArgs extends ListPagesArgs {
  container?: string;
  menu_class?: string;
  menu_id?: string;
  /** True to start with a link to the home page, or that link's text. */
  show_home?: boolean | string;
}

interface ListCategoriesArgs extends Omit<TermArgs, 'fields'> {
  depth?: number;
  /** The heading. If it is empty, only the items are printed. */
  title_li?: string | false;
  hierarchical?: boolean | number;
  show_count?: boolean | number;
  echo?: boolean;
}

const LIST_PAGES_ARGUMENTS = [...PAGE_ARGUMENTS, 'depth', 'title_li', 'link_before', 'link_after', 'echo'];
const KEEPS_BRANCHES_WHOLE = ['taxonomy', 'hide_empty', 'orderby', 'order', 'child_of', 'number', 'offset'];

function classList(...names: (string | false)[]): string {
  return names.filter(Boolean).join(' ');
}

function underHeading(items: string, heading: string | false, className: string): Html {
  return markup(items && heading ? `<li class="${className}">${heading}<ul>${items}</ul></li>` : items);
}

/** The pages as nested list items. */
export async function wp_list_pages(this: Facade, args: ListPagesArgs | string = {}): Promise<Html> {
  const parsed = parseArguments('wp_list_pages', args, LIST_PAGES_ARGUMENTS);
  const { depth = 0, title_li = translateCore(this, 'Pages'), link_before = '', link_after = '' } = parsed;
  const page = pageContextOf(this);
  // A depth of 1 needs only the top-level pages, so do not fetch the others.
  const parent = Number(depth) === 1 && !parsed.include && !parsed.child_of ? 0 : undefined;
  const { queried } = page.query;
  const shown = queried?.kind === 'post' ? queried.record : undefined;
  const current =
    shown && (shown.type === 'attachment' || page.site.types[shown.type]?.hierarchical) ? shown : undefined;
  const [pages, ancestors] = await Promise.all([
    findPages(page, { sort_column: 'menu_order, post_title', parent, ...parsed, hierarchical: false }, true),
    current ? page.wordpress.posts.ancestorIds(current) : ([] as number[]),
  ]);

  const parentOfCurrent = current ? current.parent : page.site.options.page_for_posts;
  const items = renderTreeItems(pages, {
    depth: Number(depth),
    listClass: 'children',
    open({ id, title, link }, children) {
      const classes = classList(
        `page_item page-item-${id}`,
        children.exist && 'page_item_has_children',
        ancestors.includes(id) && 'current_page_ancestor',
        id === current?.id && 'current_page_item',
        id === parentOfCurrent && 'current_page_parent',
      );
      const text = link_before + (title || `#${id} (no title)`) + link_after;
      return `<li class="${classes}">${anchor(link, text, { 'aria-current': id === current?.id && 'page' })}`;
    },
  });
  return underHeading(items, title_li, 'pagenav');
}

/** The pages as a menu. */
export async function wp_page_menu(this: Facade, args: PageMenuArgs | string = {}): Promise<Html> {
  const parsed = parseArguments('wp_page_menu', args, [
    ...LIST_PAGES_ARGUMENTS,
    'container',
    'menu_class',
    'menu_id',
    'show_home',
  ]);
  const { container = 'div', menu_class = 'menu', menu_id, show_home, ...list } = parsed;
  const exclude = [...toIds(list.exclude), ...(isTruthy(show_home) ? [pageContextOf(this).site.frontPage] : [])];
  let items = String(await this.wp_list_pages({ ...list, exclude, title_li: '' }));
  if (isTruthy(show_home)) {
    const text = `${list.link_before ?? ''}${['true', '1'].includes(String(show_home)) ? translateCore(this, 'Home') : show_home}${list.link_after ?? ''}`;
    const homeAttributes = toHtmlAttributes({ class: this.is_front_page() && !this.is_paged() && 'current_page_item' });
    items = `<li${homeAttributes}>${anchor(this.home_url('/'), text)}</li>${items}`;
  }
  const element = toClassName(container) || 'div';
  const containerAttributes = toHtmlAttributes({ id: menu_id || undefined, class: menu_class || undefined });
  return markup(
    `<${element}${containerAttributes}>${items && element !== 'ul' ? `<ul>\n${items}</ul>` : items}</${element}>`,
  );
}

/** The categories, or another taxonomy's terms, as nested list items. */
export async function wp_list_categories(this: Facade, args: ListCategoriesArgs | string = {}): Promise<Html> {
  const parsed = toArguments(args);
  const {
    depth = 0,
    title_li = translateCore(this, 'Categories'),
    hierarchical = true,
    show_count,
    echo,
    exclude,
    ...rest
  } = parsed;
  const isTree = isTruthy(hierarchical);
  const termArgs = { taxonomy: 'category', ...rest, ...(isTree && exclude ? { exclude_tree: exclude } : { exclude }) };
  const terms = await this.get_categories(termArgs);
  const page = pageContextOf(this);
  const { queried } = page.query;
  const current = queried?.kind === 'term' ? queried.record : undefined;
  const ancestors = current ? await page.wordpress.terms.ancestors(current) : [];

  // WordPress counts before it applies `number`.
  const counted = isTree && isTruthy(show_count) ? await findTerms(page, { ...termArgs, number: 0 }) : [];
  const isComplete = !exclude && Object.keys(rest).every((name) => KEEPS_BRANCHES_WHOLE.includes(name));
  const totals = await padCounts(page, counted, isComplete);
  const nodes = terms.map((term) => ({
    ...term[ENTITY_RECORD],
    total: isTruthy(show_count) ? (totals.get(term.term_id) ?? term.count) : undefined,
  }));
  const items = renderTreeItems(nodes, {
    depth: isTree ? Number(depth) : -1,
    listClass: 'children',
    open: ({ id, name, link, total }) => {
      const classes = classList(
        `cat-item cat-item-${id}`,
        id === current?.id && 'current-cat',
        id === current?.parent && 'current-cat-parent',
        ancestors.some((ancestor) => ancestor.id === id) && 'current-cat-ancestor',
      );
      const count = total === undefined ? '' : ` (${formatCount(this, total)})`;
      return `<li class="${classes}">${anchor(link, name, { 'aria-current': id === current?.id && 'page' })}${count}\n`;
    },
  });
  const className = toClassName(String(rest.taxonomy ?? 'category')).replace(/^category$/, 'categories');
  return underHeading(
    items || `<li class="cat-item-none">${translateCore(this, 'No categories')}</li>`,
    title_li,
    className,
  );
}
