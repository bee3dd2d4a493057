import { escapeKeepingEntities, toClassName, toHtmlAttributes } from '../../formatting/index.ts';
import { type Html, markup } from '../../view/index.ts';

export interface NavigationArgs {
  screen_reader_text?: string;
  aria_label?: string;
  class?: string;
}

export const NAVIGATION_ARGUMENTS = ['screen_reader_text', 'aria_label', 'class'];

/** The `<nav>` element that WordPress puts around links to other pages. */
export function navigationMarkup(links: string, args: NavigationArgs, defaults: Required<NavigationArgs>): Html {
  const label = args.aria_label || args.screen_reader_text || defaults.aria_label;
  const classes = `navigation ${toClassName(args.class ?? defaults.class)}`;
  const heading = escapeKeepingEntities(args.screen_reader_text || defaults.screen_reader_text);
  return (links &&
    markup(`<nav${toHtmlAttributes({ class: classes, 'aria-label': label })}>
<h2 class="screen-reader-text">${heading}</h2>
<div class="nav-links">${links}</div>
</nav>`)) as Html;
}

export function previousAndNextLinks(previous: unknown, next: unknown): string {
  return `${previous ? `<div class="nav-previous">${previous}</div>` : ''}${next ? `<div class="nav-next">${next}</div>` : ''}`;
}
