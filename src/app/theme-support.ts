import type { ThemeSupport } from '../sources/index.ts';
import { readText } from '../support/index.ts';
import type { Views } from '../view/index.ts';
import type { Theme } from './theme.ts';

/** What editors can choose in wp-admin: the theme's menu locations, sidebars, image sizes and page templates. */
export function describeThemeSupport(
  { menus = {}, sidebars = {}, imageSizes = {} }: Theme,
  views: Views,
): ThemeSupport {
  const templates = views.all().flatMap((view) => {
    const comments = commentsOf(view.file);
    const field = (name: string) => new RegExp(`${name}:[ \\t]*(.+?)\\s*(?:-?#\\}|$)`, 'm').exec(comments)?.[1];
    const name = field('Template Name');
    const types = field('Template Post Type')?.split(/\s*,\s*/) ?? ['page'];
    // Use the file name that a PHP theme would, so that pages keep their templates when a site migrates.
    return name ? [[`${view.name.replaceAll('.', '/')}.php`, { name, types }]] : [];
  });
  const sidebarEntries = Object.entries(sidebars).map(([id, sidebar]) => [
    id,
    typeof sidebar === 'string' ? { name: sidebar } : sidebar,
  ]);
  return { menus, sidebars: Object.fromEntries(sidebarEntries), imageSizes, templates: Object.fromEntries(templates) };
}

/** `views/blocks/core/quote.njk` is the view of `core/quote`. */
export function blocksWithViews(views: Views): string[] {
  return views.all().flatMap(({ name }) => /^blocks\.([\w-]+\.[\w-]+)$/.exec(name)?.[1]?.replace('.', '/') ?? []);
}

/** Only a top-level view can replace a plugin's template, because the template is identified by its base name. */
export function topLevelViews(views: Views): string[] {
  return views.all().flatMap(({ name }) => (name.includes('.') ? [] : [name]));
}

/** A view's comments. Read errors are ignored here, because rendering the view reports them. */
function commentsOf(file: string): string {
  try {
    return (
      readText(file)
        .match(/\{#.*?#\}/gs)
        ?.join('\n') ?? ''
    );
  } catch {
    return '';
  }
}
