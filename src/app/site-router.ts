import { PURGE_ALL_TAG } from '../cache/index.ts';
import { type Caller, CONTROL_FOLDER, errorResponse, type FastPath, goneResponse } from '../http/index.ts';
import { publicUrlOf, UrlPrefixMap } from '../links/index.ts';
import type { NetworkSite, OtherSite, Site } from '../records/index.ts';
import { toPromise } from '../support/index.ts';
import { type Config, SetupError } from './settings.ts';
import { createSiteApp, type SharedResources, type SiteApp } from './site-app.ts';

/** A frontend URL and what is served there. The app is created when the first request for it arrives. */
interface Mount {
  frontend: string;
  /** Undefined for a site that is closed or deleted. */
  open: (() => Promise<SiteApp>) | undefined;
  opening?: Promise<SiteApp>;
  app?: SiteApp;
}

/** Sends each request to a site of the network or to a language's domain. The Host header only chooses among those. */
export class SiteRouter {
  readonly #main: SiteApp;
  readonly #config: Config;
  readonly #shared: SharedResources;
  /** By the URLs that a mount was made for. */
  #mounts = new Map<string, Mount>();
  #byUrl = new UrlPrefixMap<Mount>([]);
  #mainHost = '';
  #hosts = new Set<string>();
  #site: Site | undefined;

  constructor(main: SiteApp, config: Config, shared: SharedResources) {
    this.#main = main;
    this.#config = config;
    this.#shared = shared;
  }

  async start(): Promise<void> {
    const site = await this.#main.sources.wordpress.site();
    if (this.#config.network && !site.network) {
      throw new SetupError(
        `--network needs a multisite network with the wp-node plugin, and ${this.#config.url} is not one. Network-activate the plugin, and give it the same WP_NODE_SECRET.`,
      );
    }
    const [first] = site.network?.sites ?? [];
    if (this.#config.network && site.network?.current !== first?.id) {
      throw new SetupError(`With --network, --url or WP_URL must be the network's first site, ${first?.home}.`);
    }
    this.#update(site);
    // A mistake in a site's own theme should stop the start, as one in the shared theme does.
    const ownThemes = site.network?.sites.filter((one) => this.#config.network && this.#themeOf(one)) ?? [];
    await Promise.all(
      ownThemes.flatMap((one) => this.#mounts.get(keyOf(one)) ?? []).map((mount) => this.#appOf(mount)),
    );
  }

  readonly fetch = async (request: Request, caller?: Caller): Promise<Response> => {
    const { host, pathname } = new URL(request.url);
    // WordPress waits for the answer to its webhook. For that, and during an outage, the last list of sites will do.
    if (!pathname.includes(CONTROL_FOLDER)) {
      const current = await toPromise(() => this.#main.sources.wordpress.lastConnection()).catch(() => undefined);
      if (current) this.#update(current.site);
    }
    const mount = this.#find(host, pathname);
    try {
      return (await (mount ? this.#appOf(mount) : this.#main))?.fetch(request, caller) ?? goneResponse();
    } catch (err) {
      this.#shared.log.error({ err }, `The site at ${mount?.frontend} could not start.`);
      return errorResponse(err);
    }
  };

  readonly fastPath: FastPath = (request, response) => {
    if (this.#main.sources.wordpress.cachedSite !== this.#site) return false;
    const mount = this.#find(request.headers.host ?? '', request.url ?? '');
    return (mount ? mount.app : this.#main)?.fastPath(request, response) ?? false;
  };

  async close(): Promise<void> {
    await Promise.all([...this.#mounts.values()].map((mount) => this.#close(mount)));
  }

  /** Undefined for the main site. A host that is not listed counts as the main site's. */
  #find(host: string, path: string): Mount | undefined {
    if (this.#mounts.size === 0) return undefined;
    return this.#byUrl.find(`//${this.#hosts.has(hostKey(host)) ? host : this.#mainHost}${path}`)?.value;
  }

  #appOf(mount: Mount): Promise<SiteApp> | undefined {
    mount.opening ??= mount
      .open?.()
      .then(async (app) => {
        await app.start().catch((error) => app.close().then(() => Promise.reject(error)));
        mount.app = app;
        return app;
      })
      .catch((error) => {
        // The cause may pass, so the next request tries again.
        mount.opening = undefined;
        throw error;
      });
    return mount.opening;
  }

  #update(site: Site): void {
    if (site === this.#site) return;
    this.#site = site;
    const { network, domains } = this.#config;
    // If the plugin does not answer for a while, the sites are still there.
    if (network && !site.network) return;
    const others =
      (network && site.network?.sites.filter(({ id, frontend }) => id !== site.network?.current && frontend)) || [];
    const main = publicUrlOf(site);
    const previous = this.#mounts;
    const toEntry = (one: OtherSite, open: Mount['open']): [string, Mount] => [
      keyOf(one),
      previous.get(keyOf(one)) ?? { frontend: one.frontend, open },
    ];
    this.#mounts = new Map([
      ...domains.map((domain) => toEntry(domain, () => this.#openDomain(domain))),
      ...others
        .filter(({ frontend }) => frontend !== main && URL.canParse(frontend))
        .map((one) => toEntry(one, one.isClosed ? undefined : () => this.#openSite(one))),
    ]);
    const kept = new Set([main, ...[...this.#mounts.values()].map(({ frontend }) => frontend)]);
    const hostOf = (url: string) => hostKey(URL.parse(url)?.host ?? '');
    for (const [key, mount] of previous) {
      if (this.#mounts.has(key)) continue;
      void this.#close(mount);
      // The main site must not appear on the domain of a deleted one.
      const { frontend } = mount;
      if (!kept.has(frontend) && hostOf(frontend) !== hostOf(main))
        this.#mounts.set(`gone ${frontend}`, { frontend, open: undefined });
    }
    const mounts = [...this.#mounts.values()];
    this.#mainHost = hostOf(main);
    this.#hosts = new Set(mounts.map(({ frontend }) => hostOf(frontend)));
    this.#byUrl = new UrlPrefixMap(mounts.map((mount) => [mount.frontend, mount]));
  }

  #openSite(site: NetworkSite): Promise<SiteApp> {
    const { theme } = this.#config;
    const config = {
      ...this.#config,
      url: site.home,
      publicUrl: site.frontend,
      domains: [],
      theme: this.#themeOf(site) ?? theme,
    };
    return createSiteApp(config, this.#shared, { name: String(site.id), via: this.#main.sources.client.host });
  }

  #openDomain(domain: OtherSite): Promise<SiteApp> {
    const { client, wordpress } = this.#main.sources;
    return createSiteApp({ ...this.#config, publicUrl: domain.frontend }, this.#shared, {
      via: client.host,
      cache: wordpress.cache,
      keyPrefix: `${domain.frontend} `,
      domain: { ...domain, mainFrontend: this.#config.publicUrl },
    });
  }

  /** A site is named by its id, its folder or its domain. */
  #themeOf({ id, home }: NetworkSite): string | undefined {
    const { host, pathname } = new URL(home);
    const names = [String(id), pathname === '/' ? host : pathname.split('/').at(-1)];
    return this.#config.themes.find(([name]) => names.includes(name))?.[1];
  }

  async #close({ opening }: Mount): Promise<void> {
    const app = await opening?.catch(() => undefined);
    const cache = app?.sources.wordpress.cache;
    if (cache !== this.#main.sources.wordpress.cache) cache?.memory.purge(new Set([PURGE_ALL_TAG]));
    await app?.close();
  }
}

function keyOf({ home, frontend, isClosed }: OtherSite & { isClosed?: boolean }): string {
  return `${home} ${frontend} ${isClosed}`;
}

function hostKey(host: string): string {
  return host.toLowerCase().replace(/^www\./, '');
}
