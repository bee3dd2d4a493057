import { join } from 'node:path';
import { readText } from '../view/index.ts';
import type { Offerings } from '../wordpress/index.ts';
import { filesIn, type LoadedTheme } from './load-theme.ts';

/** What editors can choose in wp-admin: the theme's menu locations, sidebars, image sizes and page templates. */
export function offeringsOf({ folder, definition }: LoadedTheme): Offerings {
  const { menus = {}, sidebars = {}, imageSizes = {} } = definition;
  const templates = viewFiles(folder).flatMap((file) => {
    const header = headerOf(join(folder, 'views', file));
    const field = (name: string) => new RegExp(`${name}:[ \\t]*(.+?)\\s*(?:-?#\\}|$)`, 'm').exec(header)?.[1];
    const name = field('Template Name');
    const types = field('Template Post Type')?.split(/\s*,\s*/) ?? ['page'];
    // Named as a PHP theme's would be, so that pages keep their templates when a site moves.
    return name ? [[file.replace(/\.njk$/, '.php'), { name, types }]] : [];
  });
  const named = Object.entries(sidebars).map(([id, sidebar]) => [
    id,
    typeof sidebar === 'string' ? { name: sidebar } : sidebar,
  ]);
  return { menus, sidebars: Object.fromEntries(named), imageSizes, templates: Object.fromEntries(templates) };
}

/** `views/blocks/core/quote.njk` is the view of `core/quote`. */
export function blocksOf({ folder }: LoadedTheme): string[] {
  return viewFiles(folder).flatMap((file) => /^blocks\/([\w-]+\/[\w-]+)\.njk$/.exec(file)?.[1] ?? []);
}

function viewFiles(folder: string): string[] {
  return filesIn(join(folder, 'views')).filter((file) => file.endsWith('.njk'));
}

/** A view's comments. One that cannot be read is reported when it is rendered. */
function headerOf(file: string): string {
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
