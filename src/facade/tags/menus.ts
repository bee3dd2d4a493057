import { escapeKeepingEntities, toHtmlAttributes } from '../../formatting/index.ts';
import type { MenuItemRecord, MenuRecord } from '../../records/index.ts';
import { type Awaitable, whenReady } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { chooseOption, parseArguments } from '../../wordpress/index.ts';
import { phpHtml, phpValue } from '../call-php.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { renderTreeItems } from '../markup/walker.ts';
import { ancestryOf, menuItemClasses } from '../menu-item-classes.ts';
import { matchesIdOrName } from '../name-matching.ts';
import type { MenuLocation } from '../site-types.ts';

const NAV_MENU_DEFAULTS = {
  /** A menu's id, slug or name. */
  menu: '' as string | number,
  theme_location: '',
  /** `div`, `nav`, or false for none. */
  container: 'div' as string | false,
  container_class: '',
  container_id: '',
  container_aria_label: '',
  menu_class: 'menu',
  menu_id: '',
  /** False prints nothing if there is no menu. */
  fallback_cb: 'wp_page_menu' as 'wp_page_menu' | false,
  before: '',
  after: '',
  link_before: '',
  link_after: '',
  items_wrap: '<ul id="%1$s" class="%2$s">%3$s</ul>',
  depth: 0,
  echo: true,
};

interface MenuItem {
  ID: number;
  menu_item_parent: number;
  menu_order: number;
  title: Html;
  url: string;
  type: string;
  object: string;
  object_id: number;
  target: string;
  attr_title: string;
  description: string;
  classes: string[];
  xfn: string;
}

function findMenu(wp: TemplateTagThis, name: string | number, location = ''): Awaitable<MenuRecord | undefined> {
  return whenReady(pageContextOf(wp).wordpress.menus.all(), (menus) => {
    const named = name ? menus.find((menu) => matchesIdOrName(name, menu.id, menu.slug, menu.name)) : undefined;
    return named ?? menus.find((menu) => menu.locations.includes(location));
  });
}

async function firstMenuWithItems(wp: TemplateTagThis): Promise<MenuRecord | undefined> {
  for (const menu of await pageContextOf(wp).wordpress.menus.all()) {
    if ((await itemsOf(wp, menu)).length > 0) return menu;
  }
  return undefined;
}

async function itemsOf(wp: TemplateTagThis, menu: MenuRecord | undefined): Promise<MenuItemRecord[]> {
  if (!menu) return [];
  const { items, isFiltered } = await pageContextOf(wp).wordpress.menus.items(menu);
  return isFiltered ? phpValue(wp, 'menu_items', menu.id) : items;
}

/** Whether a menu is assigned to a location. Stock WordPress shows menus only to an Application Password. */
export async function has_nav_menu(this: TemplateTagThis, location: MenuLocation): Promise<boolean> {
  return (await findMenu(this, '', location)) !== undefined;
}

/** The name of the menu at a location. */
export async function wp_get_nav_menu_name(this: TemplateTagThis, location: string): Promise<Html> {
  return markup((await findMenu(this, '', location))?.name ?? '');
}

/** The id of the menu at each location. */
export async function get_nav_menu_locations(this: TemplateTagThis): Promise<Record<string, number>> {
  const menus = await pageContextOf(this).wordpress.menus.all();
  return Object.fromEntries(menus.flatMap(({ id, locations }) => locations.map((location) => [location, id])));
}

/** The items of the menu with this id, slug or name, in order, for markup of your own. */
export async function wp_get_nav_menu_items(this: TemplateTagThis, menu: string | number): Promise<MenuItem[] | false> {
  const found = await findMenu(this, menu);
  if (!found) return false;
  return (await itemsOf(this, found)).map(toMenuItem);
}

function toMenuItem({ id, parent, order, objectId, attrTitle, ...item }: MenuItemRecord): MenuItem {
  return {
    ...item,
    ID: id,
    menu_item_parent: parent,
    menu_order: order,
    object_id: objectId,
    attr_title: attrTitle,
    title: markup(item.title),
    classes: [...item.classes],
  };
}

interface MenuTreeItem extends MenuItem {
  current: boolean;
  ancestor: boolean;
  children: MenuTreeItem[];
}

/** The items of a location's menu, each with its `classes`, `current`, `ancestor` and `children`, for markup of your own. */
export async function menu_tree(this: TemplateTagThis, location: MenuLocation): Promise<MenuTreeItem[]> {
  const records = await itemsWithClasses(this, location);
  const items = records.map(
    (record): MenuTreeItem => ({
      ...toMenuItem(record),
      current: record.classes.includes('current-menu-item'),
      ancestor: record.classes.includes('current-menu-ancestor'),
      children: [],
    }),
  );
  const byId = new Map(items.map((item) => [item.ID, item]));
  const top: MenuTreeItem[] = [];
  for (const item of items) (byId.get(item.menu_item_parent)?.children ?? top).push(item);
  return top;
}

async function itemsWithClasses(wp: TemplateTagThis, location: string): Promise<MenuItemRecord[]> {
  const page = pageContextOf(wp);
  if (page.source.php?.filtersMenus?.(page)) return phpValue(wp, 'menu_tree', location);
  const menu = await findMenu(wp, '', location);
  const items = await itemsOf(wp, menu);
  const classes = menuItemClasses(page, items, await ancestryOf(page, items));
  return [...classes].map(([item, names]) => ({ ...item, classes: names.join(' ').split(' ') }));
}

/** A menu as nested lists, with WordPress's classes. If no menu can be read, the list of pages. */
export async function wp_nav_menu(this: Facade, args: Partial<typeof NAV_MENU_DEFAULTS> | string = {}): Promise<Html> {
  const options = { ...NAV_MENU_DEFAULTS, ...parseArguments('wp_nav_menu', args, Object.keys(NAV_MENU_DEFAULTS)) };
  const { container, menu_class, menu_id, link_before, link_after, depth } = options;
  const page = pageContextOf(this);
  if (page.source.php?.filtersMenus?.(page)) return phpHtml(this, 'wp_nav_menu', options);
  const menu =
    (await findMenu(this, options.menu, options.theme_location)) ??
    (options.theme_location ? undefined : await firstMenuWithItems(this));
  const items = await itemsOf(this, menu);
  // An empty menu that is assigned to a location shows nothing on purpose, so it gets no fallback.
  if (!menu || (items.length === 0 && !options.theme_location)) {
    if (!options.fallback_cb) return '';
    chooseOption('wp_nav_menu', 'fallback_cb', options.fallback_cb, { wp_page_menu: true });
    return this.wp_page_menu({ container: container || 'div', menu_class, menu_id, link_before, link_after, depth });
  }

  const ancestry = await ancestryOf(page, items);
  const render = () => navMenuHtml(menu, menuItemClasses(page, items, ancestry), options);
  return markup(page.memoizeMarkup(`menu:${JSON.stringify([args, ancestry])}`, [menu, items], render));
}

function navMenuHtml(
  menu: MenuRecord,
  classes: Map<MenuItemRecord, string[]>,
  options: typeof NAV_MENU_DEFAULTS,
): string {
  const { container, menu_class, menu_id, link_before, link_after, depth } = options;
  const html = renderTreeItems([...classes.keys()], {
    depth: Number(depth),
    listClass: 'sub-menu',
    open(item, children) {
      const parentClass = children.shown ? ['menu-item-has-children'] : [];
      const itemClasses = [...(classes.get(item) ?? []), ...parentClass, `menu-item-${item.id}`];
      const link = toHtmlAttributes({
        target: item.target || undefined,
        rel: item.xfn || undefined,
        href: item.url || undefined,
        'aria-current': itemClasses.includes('current-menu-item') && 'page',
        title: item.attrTitle || undefined,
      });
      const open = `<li${toHtmlAttributes({ id: `menu-item-${item.id}`, class: itemClasses.join(' ') })}>`;
      return `${open}${options.before}<a${link}>${link_before}${item.title}${link_after}</a>${options.after}`;
    },
  });
  if (!html) return '';

  const values = [escapeKeepingEntities(menu_id || `menu-${menu.slug}`), escapeKeepingEntities(menu_class), html];
  const list = options.items_wrap.replace(/%([123])\$s/g, (_, at) => values[at - 1] ?? '');
  if (container !== 'div' && container !== 'nav') return list;
  const containerAttributes = toHtmlAttributes({
    id: options.container_id || undefined,
    class: options.container_class || `menu-${menu.slug}-container`,
    'aria-label': (container === 'nav' && options.container_aria_label) || undefined,
  });
  return `<${container}${containerAttributes}>${list}</${container}>`;
}
