import { escapeKeepingEntities, toClassName, toHtmlAttributes } from '../../formatting/index.ts';
import { type Html, markup } from '../../view/index.ts';

export interface NavigationArgs {
  screen_reader_text?: string;
  aria_label?: string;
  class?: string;
}

export const NAVIGATION_ARGUMENTS = ['screen_reader_text', 'aria_label', 'class'];

/** The `<nav>` element that WordPress puts around links to other pages. */
export function navigation(links: string, given: NavigationArgs, usual: Required<NavigationArgs>): Html {
  const label = given.aria_label || given.screen_reader_text || usual.aria_label;
  const classes = `navigation ${toClassName(given.class ?? usual.class)}`;
  const heading = escapeKeepingEntities(given.screen_reader_text || usual.screen_reader_text);
  return (links &&
    markup(`<nav${toHtmlAttributes({ class: classes, 'aria-label': label })}>
<h2 class="screen-reader-text">${heading}</h2>
<div class="nav-links">${links}</div>
</nav>`)) as Html;
}

export function previousAndNextLinks(previous: unknown, next: unknown): string {
  return `${previous ? `<div class="nav-previous">${previous}</div>` : ''}${next ? `<div class="nav-next">${next}</div>` : ''}`;
}
