import { join } from 'node:path';
import { Command } from 'commander';
import { Assets } from '../assets/index.ts';
import {
  ComposerBindings,
  type Profiler,
  type PurgeTags,
  RenderContext,
  ServiceContainer,
  ThemeCache,
  ViewFactory,
  type ViewRegistry,
} from '../composers/index.ts';
import type { PageContext } from '../facade/index.ts';
import { Routes, type RouteTable, routeUrl } from '../http/index.ts';
import { Translations } from '../i18n/index.ts';
import { phpFunctions } from '../php/index.ts';
import { messageOf } from '../support/index.ts';
import { Views } from '../view/index.ts';
import { folderContains } from './list-files.ts';
import type { ThemeFiles } from './load-theme.ts';
import { SetupError } from './settings.ts';
import type { SetupApp } from './theme.ts';

interface ThemeRuntimeOptions {
  publicUrl?: string;
  /** Uses Vite's dev server while it runs. */
  dev?: boolean;
  /** Makes printing an undefined name an error. */
  strict?: boolean;
  /** Replacements for the theme's services. */
  services?: object;
  /** Signs stack pushes in cached fragments. Processes that share a cache need the same key. */
  key?: string;
  log?: SetupApp['log'];
}

/** The features that a theme has only while it is connected to WordPress. */
interface WordPressConnection {
  purge: PurgeTags;
  /** A page context with no queried object. */
  blankPage(): Promise<PageContext>;
}

/** A theme and everything that its providers set up. It needs no WordPress, so `check` and tests can use it too. */
export class ThemeRuntime {
  readonly files: ThemeFiles;
  readonly registry: ViewRegistry;
  readonly assets: Assets;
  readonly translations: Translations;
  readonly routeTable: RouteTable = { routes: [], middleware: [] };
  readonly commands = new Command();
  readonly app: SetupApp;
  connection: WordPressConnection | undefined;

  constructor(
    files: ThemeFiles,
    { publicUrl = '', dev = false, strict = dev, services, key, log = console }: ThemeRuntimeOptions = {},
  ) {
    const { folder, folders, definition, composers } = files;
    const { semantics = 'nunjucks' } = definition;
    if (semantics !== 'php' && semantics !== 'nunjucks')
      throw new SetupError("In theme.ts, semantics must be 'php' or 'nunjucks'.");
    const warned = new Set<string>();
    const warn = (message: string) => warned.size < warned.add(message).size && log.warn(message);
    const assets = new Assets({
      ...definition.assets,
      folder: folders.public,
      base: publicUrl,
      dev,
      warn,
      inline: definition.styles?.inline,
    });
    const route: SetupApp['route'] = (name, params) => routeUrl(this.routeTable, publicUrl, name, params);
    const functions = {
      route,
      asset: assets.asset.bind(assets),
      bundle: assets.bundle.bind(assets),
      svg: assets.svg.bind(assets),
    };
    const container = new ServiceContainer(services);

    this.files = files;
    this.assets = assets;
    this.translations = new Translations(folders.lang);
    this.registry = {
      views: new Views({
        paths: [folders.views],
        strict,
        key,
        semantics,
        warn,
        functions: semantics === 'php' ? phpFunctions : {},
      }),
      composers,
      creators: new ComposerBindings(),
      shared: { ...functions, ...definition.share },
    };
    this.app = {
      assets,
      route,
      log,
      services: container.services,
      views: new ViewFactory(this.registry, async () => this.createRenderContext(await this.connection?.blankPage())),
      cache: new ThemeCache(composers, async (tags) => this.connection?.purge(tags)),
      routes: new Routes(this.routeTable),
      provide: (name: string, factory: Parameters<ServiceContainer['provide']>[1]) => container.provide(name, factory),
      command: (nameAndArguments) => this.commands.command(nameAndArguments),
      path: (...segments) => join(folder, ...segments),
      wp: async () => {
        if (!this.connection) throw new SetupError('This needs a WordPress site. Set WP_URL.');
        return (await this.connection.blankPage()).facade(undefined);
      },
    };
  }

  /** The theme's folder, and any outside it that `paths` or a provider adds. Complete only after `start()`. */
  get roots(): string[] {
    const { folder, folders } = this.files;
    const allFolders = new Set([...Object.values(folders), ...this.registry.views.folders]);
    return [folder, ...[...allFolders].filter((other) => !folderContains(folder, other))];
  }

  /** Runs every provider's `register`, then every `boot`. A failing provider is reported to `onError` and skipped. */
  async start(onError: (error: Error) => void): Promise<void> {
    const { definition, folders } = this.files;
    const failed = new Set<string>();
    for (const step of ['register', 'boot'] as const) {
      await definition[step]?.(this.app);
      for (const { file, provider } of this.files.providers.filter((entry) => !failed.has(entry.file))) {
        try {
          if (provider instanceof Error) throw provider;
          await provider[step]?.(this.app);
        } catch (cause) {
          failed.add(file);
          const message = `${file} failed in ${step}(): ${messageOf(cause)}`;
          onError(provider instanceof Error ? provider : new SetupError(message, { cause }));
        }
      }
    }
    if (!this.registry.views.exists('index')) {
      throw new SetupError(
        `The theme has no ${join(folders.views, 'index.njk')}. Create it: it is the one view that a theme must have.`,
      );
    }
  }

  createRenderContext(page?: PageContext, headers?: () => Headers, profiler?: Profiler): RenderContext {
    return new RenderContext({ registry: this.registry, app: this.app, page, headers, profiler });
  }
}

export function rethrow(error: Error): never {
  throw error;
}
