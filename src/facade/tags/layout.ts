import { type Html, markup } from '../../view/index.ts';
import { activeSidebars } from '../../wordpress/index.ts';
import type { Facade } from '../facade.ts';
import { headOf } from '../head/head.ts';
import { pageOf, type Stateful } from '../state.ts';

/** What belongs in `<head>`: title, description, canonical, Open Graph, feeds and icon and, with the plugin, block styles and all that other plugins add. */
export async function wp_head(this: Facade): Promise<Html> {
  return markup(await headOf(this));
}

/** What WordPress and its plugins add before `</body>`. Needs the plugin. */
export function wp_footer(this: Stateful): Html {
  return markup(pageOf(this).query.printed?.footer ?? '');
}

/** Whether a sidebar has any widgets. Needs the plugin. */
export function is_active_sidebar(this: Stateful, id: string | number): boolean {
  return activeSidebars(pageOf(this).site).includes(sidebarId(id));
}

/** A sidebar's widgets. Needs the plugin. */
export async function dynamic_sidebar(this: Facade, id: string | number = 1): Promise<Html> {
  if (!this.is_active_sidebar(id)) return '';
  const { wordpress, query } = pageOf(this);
  return markup(await wordpress.markups.sidebar(sidebarId(id), query.printed?.address ?? '/'));
}

function sidebarId(id: string | number): string {
  return typeof id === 'number' ? `sidebar-${id}` : id;
}
