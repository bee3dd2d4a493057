/**
 * The theme's services by name. Add yours to this interface to give them types.
 *
 * @example
 * ```ts
 * import type { Services } from 'wp-node';
 *
 * declare module 'wp-node' {
 *   interface Services {
 *     weather: { forecast(city: string): Promise<string> };
 *   }
 * }
 *
 * const forecast = (services: Services) => services.weather.forecast('Oslo');
 * ```
 */
// biome-ignore lint/suspicious/noEmptyInterface: themes add its members.
export interface Services {}

type Factory = (services: Services) => unknown;

/** Creates each service once, on first use. */
export class ServiceContainer {
  readonly services: Services = {} as Services;
  readonly #replacements: object;
  readonly #resolving: string[] = [];

  /** @param replacements Replacements for the theme's services, for example in a test. */
  constructor(replacements: object = {}) {
    this.#replacements = replacements;
    for (const [name, value] of Object.entries(replacements)) this.#define(name, { value });
  }

  provide(name: string, factory: Factory): void {
    if (!Object.hasOwn(this.#replacements, name)) this.#define(name, { get: () => this.#resolve(name, factory) });
  }

  #resolve(name: string, factory: Factory): unknown {
    if (this.#resolving.includes(name)) {
      throw new Error(`Services need each other in a circle: ${[...this.#resolving, name].join(' → ')}.`);
    }
    this.#resolving.push(name);
    try {
      const value = factory(this.services);
      this.#define(name, { value });
      return value;
    } finally {
      this.#resolving.pop();
    }
  }

  #define(name: string, descriptor: PropertyDescriptor): void {
    Object.defineProperty(this.services, name, { ...descriptor, configurable: true });
  }
}
