import type { Command } from 'commander';
import type { AssetOptions } from '../assets/index.ts';
import type { Services, ThemeApp } from '../composers/index.ts';
import type { Facade } from '../facade/index.ts';
import type { Routes } from '../http/index.ts';
import type { SiteOptions } from '../records/index.ts';
import type { Awaitable } from '../support/index.ts';
import type { Data } from '../view/index.ts';

/** What a provider sets a theme up with. */
export interface SetupApp extends ThemeApp {
  readonly routes: Routes;
  /** Adds a service. It is made once, when first used. */
  provide<Name extends keyof Services>(name: Name, make: (services: Services) => Services[Name]): void;
  provide(name: string, make: (services: Services) => unknown): void;
  /** Adds a command to `wp-node`, such as `command('import <file>').action(…)`. It is a Commander command. */
  command(nameAndArguments: string): Command;
  /** The template tags outside any page, as a command needs them. */
  wp(): Promise<Facade>;
  /** A path within the theme's folder. */
  path(...segments: string[]): string;
}

export interface Provider {
  /** Adds services. Every provider registers before any boots. */
  register?(app: SetupApp): Awaitable<void>;
  /** Adds all else: routes, commands, filters, view folders. */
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

/** A theme is its own first provider. */
export interface Theme extends Provider {
  /** Variables and functions for every view. */
  share?: Data;
  /** Settings by WordPress's names, such as `date_format`. They count only where WordPress does not give its own. */
  options?: SiteOptions;
  /** Menu locations for wp-admin, as `{ primary: 'Primary navigation' }`. Needs the plugin, as do the next two. */
  menus?: Record<string, string>;
  /** Sidebars by id: a name, or the arguments of `register_sidebar()`. */
  sidebars?: Record<string, string | Sidebar>;
  /** Sizes to cut new uploads to, by name. */
  imageSizes?: Record<string, { width: number; height: number; crop?: boolean; label?: string }>;
  /** Where its folders are, such as `{ views: 'resources/views' }`. */
  paths?: Partial<Folders>;
  assets?: AssetOptions;
  /**
   * Hears of each purge, with the keys that a CDN should drop: those in the pages' `Surrogate-Key` and `Cache-Tag`.
   * With this hook, pages allow a CDN to keep them for as long as they are fresh.
   */
  onPurge?(keys: string[]): Awaitable<unknown>;
  /** Hears of each error that is logged, to pass it to a service that collects them. */
  onError?(error: Error, request?: Request): Awaitable<unknown>;
}

/** The default export of a theme's theme.ts, the counterpart of functions.php. */
export function defineTheme(theme: Theme): Theme {
  return theme;
}

/** The default export of a file in a theme's providers/. */
export function defineProvider(provider: Provider): Provider {
  return provider;
}
