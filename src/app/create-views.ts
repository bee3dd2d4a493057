import { Bindings, Container, Stage, ThemeCache, ViewFactory } from '../composers/index.ts';
import { Views } from '../view/index.ts';

/** The view factory alone, with no WordPress and no server: for e-mails, say. */
export function createViews({ paths, services }: { paths: string[]; services?: object }): ViewFactory {
  const registry = { views: new Views({ paths }), composers: new Bindings(), creators: new Bindings(), shared: {} };
  const missing = (what: string) => () => {
    throw new Error(`These views are not a theme's, so they have no ${what}.`);
  };
  const app = {
    services: new Container(services).services,
    cache: new ThemeCache(registry.composers, missing('cache')),
    assets: { asset: missing('assets'), bundle: missing('assets'), svg: missing('assets') },
    route: missing('routes'),
  };
  return new ViewFactory(registry, () => new Stage({ registry, app }));
}
