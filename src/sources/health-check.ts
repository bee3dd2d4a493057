import { type Client, IDLE_ROUTE, isRefusal } from '../rest/index.ts';
import { ask, speaksWith } from './plugin/api.ts';
import { schemas } from './plugin/schemas.ts';

export interface Health {
  wordpress: boolean;
  plugin: boolean;
}

/** Asks whether WordPress and its plugin answer now. */
export class HealthCheck {
  readonly #client: Client;
  readonly #hasSecret: boolean;
  #pending: Promise<Health> | undefined;

  constructor(client: Client, hasSecret: boolean) {
    this.#client = client;
    this.#hasSecret = hasSecret;
  }

  /** Callers at the same time share one request. */
  run(): Promise<Health> {
    this.#pending ??= this.#ping().finally(() => {
      this.#pending = undefined;
    });
    return this.#pending;
  }

  async #ping(): Promise<Health> {
    try {
      const protocols = this.#hasSecret && (await ask(this.#client, 'ping', schemas.protocols).catch(ignoreRefusal));
      if (protocols) return { wordpress: true, plugin: speaksWith(protocols) };
      await this.#client.get(IDLE_ROUTE);
      return { wordpress: true, plugin: false };
    } catch {
      return { wordpress: false, plugin: false };
    }
  }
}

function ignoreRefusal(error: unknown): undefined {
  if (!isRefusal(error)) throw error;
}
