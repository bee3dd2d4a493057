import type { Awaitable } from '../support/index.ts';
import type { Reader } from './reader.ts';
import type { MenuItemRecord, MenuRecord } from './records.ts';
import { tags } from './tags.ts';

/** Navigation menus. */
export class Menus {
  readonly #reader: Reader;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  all(): Awaitable<MenuRecord[]> {
    return this.#reader.read('menus', async ({ source }, trace) => {
      const menus = await source.menus();
      trace.tag([tags.menus, ...menus.map((menu) => tags.term(menu.id))]);
      return menus;
    });
  }

  items(menu: MenuRecord): Awaitable<MenuItemRecord[]> {
    return this.#reader.read(`menu:${menu.id}`, async ({ source, site }, trace) => {
      const { items, hidden } = await source.menuItems(menu);
      trace.tag([tags.menus, tags.term(menu.id), ...hidden.map(tags.label)]);
      for (const { id, type, object, objectId, url } of items) {
        // An item shows a title and an address, which has the slugs of any ancestors in it.
        const isNested =
          (site.types[object] ?? site.taxonomies[object])?.hierarchical && /[^/]\/[^/]+\/[^/]/.test(`.${url}`);
        const target = type === 'post_type' ? [tags.label(objectId)] : type === 'taxonomy' ? [tags.term(objectId)] : [];
        trace.tag([tags.label(id), ...target, ...(isNested ? [tags.deep(object)] : [])]);
      }
      return items;
    });
  }
}
