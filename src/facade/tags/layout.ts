import { toPromise, whenReady } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { renderHead } from '../head/head.ts';

/** The contents of `<head>`: title, description, canonical URL, Open Graph, feeds and icon. With the plugin, also block styles and what other plugins add. */
export function wp_head(this: Facade): Promise<Html> {
  return toPromise(() => whenReady(renderHead(this), markup));
}

/** What WordPress and its plugins add before `</body>`. Needs the plugin. */
export function wp_footer(this: TemplateTagThis): Html {
  const page = pageContextOf(this);
  return markup(page.templateTags.footer(page));
}

/** Whether a sidebar has any widgets. Needs the plugin. */
export function is_active_sidebar(this: TemplateTagThis, id: string | number): boolean {
  return pageContextOf(this).site.sidebars.includes(sidebarId(id));
}

/** A sidebar's widgets. Needs the plugin. */
export async function dynamic_sidebar(this: Facade, id: string | number = 1): Promise<Html> {
  if (!this.is_active_sidebar(id)) return '';
  const page = pageContextOf(this);
  return markup(await page.templateTags.sidebar(sidebarId(id), page));
}

function sidebarId(id: string | number): string {
  return typeof id === 'number' ? `sidebar-${id}` : id;
}
