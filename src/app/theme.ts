import type { ThemeCache } from '../composers/index.ts';
import type { Awaitable, Data } from '../view/index.ts';
import type { SiteOptions } from '../wordpress/index.ts';

/** What a theme's own code can reach outside a request. */
export interface ThemeContext {
  cache: ThemeCache;
}

interface Sidebar {
  name: string;
  description?: string;
  before_widget?: string;
  after_widget?: string;
  before_title?: string;
  after_title?: string;
}

export interface Theme {
  /** Variables for every view. */
  share?: Data;
  /** Settings by WordPress's names, such as `date_format`. They count only where WordPress does not give its own. */
  options?: SiteOptions;
  /** Menu locations for wp-admin, as `{ primary: 'Primary navigation' }`. Needs the plugin, as do the next two. */
  menus?: Record<string, string>;
  /** Sidebars by id: a name, or the arguments of `register_sidebar()`. */
  sidebars?: Record<string, string | Sidebar>;
  /** Sizes to cut new uploads to, by name. */
  imageSizes?: Record<string, { width: number; height: number; crop?: boolean; label?: string }>;
  /** Runs once, before the first request. */
  boot?(context: ThemeContext): Awaitable<void>;
  /**
   * Hears of each purge, with the keys that a CDN should drop: those in the pages' `Surrogate-Key` and `Cache-Tag`.
   * With this hook, pages allow a CDN to keep them for as long as they are fresh.
   */
  onPurge?(keys: string[]): Awaitable<unknown>;
}

/** The default export of a theme's theme.ts, the counterpart of functions.php. */
export function defineTheme(theme: Theme): Theme {
  return theme;
}
