import { isRefusal } from './errors.ts';
import type { Posts } from './posts/posts.ts';
import type { Reader } from './reader.ts';
import type { MenuItemRecord, MenuRecord } from './records.ts';
import { readCollection } from './rest/collection.ts';
import { tags } from './tags.ts';
import type { Terms } from './terms.ts';

interface RestMenuItem extends Pick<MenuItemRecord, 'id' | 'parent' | 'url' | 'type' | 'object' | 'target'> {
  title: { rendered: string };
  description: string;
  menu_order: number;
  object_id: number;
  attr_title: string;
  classes: string[];
  xfn: string[];
  invalid: boolean;
}

const ITEM_FIELDS =
  'id,parent,url,type,object,target,title,description,menu_order,object_id,attr_title,classes,xfn,invalid';

/** Navigation menus, which stock REST shows only to someone with an Application Password. */
export class Menus {
  readonly #reader: Reader;
  readonly #posts: Posts;
  readonly #terms: Terms;

  constructor(reader: Reader, posts: Posts, terms: Terms) {
    this.#reader = reader;
    this.#posts = posts;
    this.#terms = terms;
  }

  all(): Promise<MenuRecord[]> {
    return this.#reader.read('menus', async ({ client }, trace) => {
      trace.tag([tags.menus]);
      if (!client.hasCredentials) return [];
      const params = { _fields: 'id,slug,name,locations' };
      const menus = await readCollection<MenuRecord>(client, '/wp/v2/menus', params, { privileged: true }).catch(
        (error) => (isRefusal(error) ? { data: [] } : Promise.reject(error)),
      );
      trace.tag(menus.data.map((menu) => tags.term(menu.id)));
      return menus.data;
    });
  }

  items(menu: MenuRecord): Promise<MenuItemRecord[]> {
    return this.#reader.read(`menu:${menu.id}`, async ({ client, links }, trace) => {
      const params = { menus: menu.id, _fields: ITEM_FIELDS };
      const { data } = await readCollection<RestMenuItem>(client, '/wp/v2/menu-items', params, { privileged: true });
      trace.tag([tags.menus, tags.term(menu.id), ...data.map((item) => tags.post(item.id))]);
      const visible = await this.#visible(data.filter((item) => !item.invalid));
      return visible.map((item) => ({
        id: item.id,
        parent: item.parent,
        order: item.menu_order,
        title: item.title.rendered,
        url: item.url && links.toFrontend(item.url),
        type: item.type,
        object: item.object,
        objectId: item.object_id,
        target: item.target,
        attrTitle: item.attr_title,
        description: item.description,
        classes: item.classes.filter(Boolean),
        xfn: item.xfn.join(' '),
      }));
    });
  }

  /** The credentials can see drafts and private pages. Asking again without them also gives the menu their tags. */
  async #visible(items: RestMenuItem[]): Promise<RestMenuItem[]> {
    const { types } = await this.#reader.site();
    const linked = items.filter((item) => item.type === 'post_type' && item.object in types);
    const [published] = await Promise.all([
      this.#posts.list({
        types: [...new Set(linked.map((item) => item.object))],
        ids: linked.map((item) => item.object_id),
        summary: true,
      }),
      ...items.filter((item) => item.type === 'taxonomy').map((item) => this.#terms.get(item.object_id, item.object)),
    ]);
    const ids = new Set(published.posts.map((post) => post.id));
    return items.filter((item) => item.type !== 'post_type' || ids.has(item.object_id));
  }
}
