import { ComposerBindings, RenderContext, ServiceContainer, ThemeCache, ViewFactory } from '../composers/index.ts';
import { Views } from '../view/index.ts';

/**
 * Creates a view factory that needs no WordPress and no server, for example to render e-mails.
 *
 * @example
 * ```ts
 * import { createViews } from 'wp-node';
 *
 * const views = createViews({ paths: ['emails'] });
 * const html = await views.make('welcome', { name: 'Ada' }).render();
 * ```
 */
export function createViews({ paths, services }: { paths: string[]; services?: object }): ViewFactory {
  const registry = {
    views: new Views({ paths }),
    composers: new ComposerBindings(),
    creators: new ComposerBindings(),
    shared: {},
  };
  const missing = (what: string) => () => {
    throw new Error(`These views are not a theme's, so they have no ${what}.`);
  };
  const app = {
    services: new ServiceContainer(services).services,
    cache: new ThemeCache(registry.composers, missing('cache')),
    assets: { asset: missing('assets'), bundle: missing('assets'), svg: missing('assets') },
    route: missing('routes'),
    log: console,
  };
  return new ViewFactory(registry, () => new RenderContext({ registry, app }));
}
