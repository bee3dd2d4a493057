import { isDeniedOrMissing, PING_ROUTE, type RestClient } from '../rest/index.ts';
import { callPluginRoute, isProtocolCompatible } from './plugin/api.ts';
import { schemas } from './plugin/schemas.ts';

export interface Health {
  wordpress: boolean;
  plugin: boolean;
  /** The digest of the network's list of sites. */
  network?: string;
}

/** Checks whether WordPress and the plugin are available. */
export class HealthCheck {
  readonly #client: RestClient;
  readonly #hasSecret: boolean;
  #pending: Promise<Health> | undefined;

  constructor(client: RestClient, hasSecret: boolean) {
    this.#client = client;
    this.#hasSecret = hasSecret;
  }

  /** Concurrent callers share one request. */
  run(): Promise<Health> {
    this.#pending ??= this.#ping().finally(() => {
      this.#pending = undefined;
    });
    return this.#pending;
  }

  async #ping(): Promise<Health> {
    try {
      const protocols =
        this.#hasSecret && (await callPluginRoute(this.#client, 'ping', schemas.ping).catch(ignoreRefusal));
      if (protocols)
        return { wordpress: true, plugin: isProtocolCompatible(protocols), network: protocols.network ?? undefined };
      await this.#client.get(PING_ROUTE);
      return { wordpress: true, plugin: false };
    } catch {
      return { wordpress: false, plugin: false };
    }
  }
}

function ignoreRefusal(error: unknown): undefined {
  if (!isDeniedOrMissing(error)) throw error;
}
