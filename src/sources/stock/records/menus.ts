import type { MenuItemRecord, MenuRecord, RecordSource } from '../../../records/index.ts';
import { fetchAllPages, isDeniedOrMissing } from '../../../rest/index.ts';
import type { SourceConnection } from '../../../wordpress/index.ts';
import { fetchPosts } from './posts.ts';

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

/** Stock REST shows menus only to a request with an Application Password. */
export async function fetchMenus({ client }: SourceConnection): Promise<MenuRecord[]> {
  if (!client.hasCredentials) return [];
  return fetchAllPages<MenuRecord>(
    client,
    '/wp/v2/menus',
    { _fields: 'id,slug,name,locations' },
    { privileged: true },
  ).then(
    ({ data }) => data,
    (error) => (isDeniedOrMissing(error) ? [] : Promise.reject(error)),
  );
}

export async function fetchMenuItems(
  connection: SourceConnection,
  menu: MenuRecord,
): ReturnType<RecordSource['menuItems']> {
  const params = { menus: menu.id, _fields: ITEM_FIELDS };
  const { data } = await fetchAllPages<RestMenuItem>(connection.client, '/wp/v2/menu-items', params, {
    privileged: true,
  });

  // The credentials can see drafts and private pages, so fetch the linked posts without them.
  const linked = data.filter((item) => item.type === 'post_type');
  const ids = linked.map((item) => item.object_id);
  const { posts } = await fetchPosts(connection, {
    types: [...new Set(linked.map((item) => item.object))],
    ids,
    summary: true,
  });
  const visible = new Set(posts.map((post) => post.id));
  const hidden = ids.filter((id) => !visible.has(id));
  const shown = data.filter((item) => !item.invalid && (item.type !== 'post_type' || visible.has(item.object_id)));
  const items = shown.map(({ menu_order, object_id, attr_title, invalid, ...item }) => ({
    ...item,
    order: menu_order,
    objectId: object_id,
    attrTitle: attr_title,
    title: item.title.rendered,
    url: item.url && connection.links.toFrontend(item.url),
    classes: item.classes.filter(Boolean),
    xfn: item.xfn.join(' '),
  }));
  return { items, hidden };
}
