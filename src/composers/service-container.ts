/**
 * The theme's services by name. Declare yours for the editor:
 * `declare module 'wp-node' { interface Services { weather: Weather } }`
 */
// biome-ignore lint/suspicious/noEmptyInterface: themes add its members.
export interface Services {}

type Factory = (services: Services) => unknown;

/** Makes each service once, when it is first used. */
export class ServiceContainer {
  readonly services: Services = {} as Services;
  readonly #replacements: object;
  readonly #underway: string[] = [];

  /** @param replacements Services that stand in for the theme's, as in a test. */
  constructor(replacements: object = {}) {
    this.#replacements = replacements;
    for (const [name, value] of Object.entries(replacements)) this.#define(name, { value });
  }

  provide(name: string, factory: Factory): void {
    if (!Object.hasOwn(this.#replacements, name)) this.#define(name, { get: () => this.#make(name, factory) });
  }

  #make(name: string, factory: Factory): unknown {
    if (this.#underway.includes(name)) {
      throw new Error(`Services need each other in a circle: ${[...this.#underway, name].join(' → ')}.`);
    }
    this.#underway.push(name);
    try {
      const value = factory(this.services);
      this.#define(name, { value });
      return value;
    } finally {
      this.#underway.pop();
    }
  }

  #define(name: string, descriptor: PropertyDescriptor): void {
    Object.defineProperty(this.services, name, { ...descriptor, configurable: true });
  }
}
