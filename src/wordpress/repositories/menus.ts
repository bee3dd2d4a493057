import { tags, tagsOfMenu } from '../../invalidation/index.ts';
import type { MenuItemRecord, MenuRecord } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import type { WordPress } from '../wordpress.ts';

/** Navigation menus. */
export class Menus {
  readonly #wordpress: WordPress;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
  }

  all(): Awaitable<MenuRecord[]> {
    return this.#wordpress.read('menus', async ({ source }, trace) => {
      const menus = await source.menus();
      trace.tag([tags.menus, ...menus.map((menu) => tags.term(menu.id))]);
      return menus;
    });
  }

  items(menu: MenuRecord): Awaitable<MenuItemRecord[]> {
    return this.#wordpress.read(`menu:${menu.id}`, async ({ source, site }, trace) => {
      const { items, hidden } = await source.menuItems(menu);
      trace.tag(tagsOfMenu(menu, items, hidden, site));
      return items;
    });
  }
}
