import { cacheTags, tagsForMenu } from '../../invalidation/index.ts';
import type { MenuItems, MenuRecord } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import type { WordPress } from '../wordpress.ts';

/** Navigation menus. */
export class MenuRepository {
  readonly #wordpress: WordPress;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
  }

  all(): Awaitable<MenuRecord[]> {
    return this.#wordpress.remember('menus', async ({ source }, collector) => {
      const menus = await source.menus();
      collector.tag([cacheTags.menus, ...menus.map((menu) => cacheTags.term(menu.id))]);
      return menus;
    });
  }

  items(menu: MenuRecord): Awaitable<MenuItems> {
    return this.#wordpress.remember(`menu:${menu.id}`, async ({ source, site }, collector) => {
      const found = await source.menuItems(menu);
      collector.tag(tagsForMenu(menu, found.items, found.hidden, site));
      return found;
    });
  }
}
