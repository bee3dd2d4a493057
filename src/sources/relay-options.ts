import { LinkRewriter } from '../links/index.ts';
import type { Site } from '../records/index.ts';
import { pluginInfoOf } from './plugin/types.ts';

export interface RelaySettings {
  /** Undefined means on if the plugin supports it. */
  relay: boolean | undefined;
  servesMedia: boolean;
  restRoutes: string[];
}

/** Adds to a site's URLs what the frontend answers besides pages. */
export function withRelayOptions(site: Site, { relay, servesMedia, restRoutes }: RelaySettings): Site {
  const { wordpress, frontend } = site.urls;
  const backend = pluginInfoOf(site)?.backend;
  if (!backend && !relay && !servesMedia) return site;
  const usual = {
    codeFolders: [`${wordpress}/wp-includes`, `${wordpress}/wp-content`],
    uploads: `${wordpress}/wp-content/uploads`,
    restPrefix: 'wp-json',
    loginCookies: [],
  };
  const requests = relay ?? backend !== undefined;
  const urls = {
    ...site.urls,
    relay: { ...(backend ?? usual), base: frontend, requests, media: servesMedia, restRoutes },
  };
  return { ...site, urls, icon: site.icon && new LinkRewriter(urls).toFrontend(site.icon) };
}
