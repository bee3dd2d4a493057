import type { Command } from 'commander';
import type { AssetOptions } from '../assets/index.ts';
import type { Services, ThemeApp } from '../composers/index.ts';
import type { Facade } from '../facade/index.ts';
import type { Routes } from '../http/index.ts';
import type { SiteOptions } from '../records/index.ts';
import type { Awaitable } from '../support/index.ts';
import type { Data } from '../view/index.ts';
import type { StyleOptions } from '../wordpress/index.ts';

/**
 * The `app` that a provider's `register` and `boot` receive.
 *
 * @example
 * ```ts
 * import type { SetupApp } from 'wp-node';
 *
 * export function addRoutes(app: SetupApp): void {
 *   app.routes.get('/contact', ({ app }) => app.views.make('contact')).name('contact');
 * }
 * ```
 */
export interface SetupApp extends ThemeApp {
  readonly routes: Routes;
  /** Adds a service. It is created once, on first use. */
  provide<Name extends keyof Services>(name: Name, make: (services: Services) => Services[Name]): void;
  provide(name: string, make: (services: Services) => unknown): void;
  /** Adds a command to `wp-node`, such as `command('import <file>').action(…)`. It is a Commander command. */
  command(nameAndArguments: string): Command;
  /** The template tags without a current page, for use in commands. */
  wp(): Promise<Facade>;
  /** A path within the theme's folder. */
  path(...segments: string[]): string;
}

/**
 * Sets up one part of a theme at startup, like a service provider in Laravel.
 *
 * @example
 * ```ts
 * import type { Provider } from 'wp-node';
 *
 * const provider: Provider = {
 *   boot(app) {
 *     app.views.filter('shout', (text: string) => text.toUpperCase());
 *   },
 * };
 * ```
 */
export interface Provider {
  /** Adds services. Every provider registers before any boots. */
  register?(app: SetupApp): Awaitable<void>;
  /** Adds everything else: routes, commands, filters, view folders. */
  boot?(app: SetupApp): Awaitable<void>;
}

export interface Folders {
  views: string;
  composers: string;
  providers: string;
  public: string;
  lang: string;
}

interface Sidebar {
  name: string;
  description?: string;
  before_widget?: string;
  after_widget?: string;
  before_title?: string;
  after_title?: string;
}

/**
 * A theme's definition. It is also a provider, and runs before the others.
 *
 * @example
 * ```ts
 * import type { Theme } from 'wp-node';
 *
 * const theme: Theme = {
 *   paths: { views: 'resources/views' },
 *   onError: (error) => console.error(error),
 * };
 * ```
 */
export interface Theme extends Provider {
  /** With `php`, an empty list or object is false in a view, `false` prints nothing, and `not a == b` denies the comparison. */
  semantics?: 'nunjucks' | 'php';
  /** Stylesheets for the block editor, by their names for `asset()`. Needs the plugin. */
  editorStyles?: string[];
  /** Variables and functions for every view. */
  share?: Data;
  /** Fallbacks for WordPress options, such as `date_format`. Used only if WordPress does not expose the option. */
  options?: SiteOptions;
  /** Menu locations for wp-admin, as `{ primary: 'Primary navigation' }`. Needs the plugin, as do the next two. */
  menus?: Record<string, string>;
  /** Sidebars by id: a name, or the arguments of `register_sidebar()`. */
  sidebars?: Record<string, string | Sidebar>;
  /** Image sizes to generate for new uploads, by name. */
  imageSizes?: Record<string, { width: number; height: number; crop?: boolean; label?: string }>;
  /** Those of core's REST routes that visitors' scripts may use, such as `wp/v2/search`. A final `*` matches any ending. */
  restRoutes?: string[];
  /** The locations of the theme's folders, such as `{ views: 'resources/views' }`. */
  paths?: Partial<Folders>;
  assets?: AssetOptions;
  /** How stylesheets reach a page: those of `bundle()`, of WordPress and of its plugins. */
  styles?: StyleOptions;
  /**
   * Called on each purge with the keys that a CDN should purge, as sent in `Surrogate-Key` and `Cache-Tag`.
   * If this hook is set, a CDN may cache pages until they expire.
   */
  onPurge?(keys: string[]): Awaitable<unknown>;
  /** Called for each logged error, for example to send it to an error tracker. */
  onError?(error: Error, request?: Request): Awaitable<unknown>;
}

/**
 * The default export of a theme's theme.ts, the counterpart of functions.php.
 *
 * @example
 * ```ts
 * import { defineTheme } from 'wp-node';
 *
 * export default defineTheme({
 *   menus: { primary: 'Primary navigation' },
 *   share: { supportEmail: 'help@example.com' },
 * });
 * ```
 */
export function defineTheme(theme: Theme): Theme {
  return theme;
}

/**
 * The default export of a file in a theme's providers/.
 *
 * @example
 * ```ts
 * import { defineProvider } from 'wp-node';
 *
 * export default defineProvider({
 *   register(app) {
 *     app.provide('prices', () => new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' }));
 *   },
 * });
 * ```
 */
export function defineProvider(provider: Provider): Provider {
  return provider;
}
