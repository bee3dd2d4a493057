export { Bindings } from './bindings.ts';
export { type Cacheable, Composer, type ComposerClass, type ComposerContext } from './composer.ts';
export { createHost } from './host.ts';
export { type ComposerCache, ThemeCache } from './theme-cache.ts';
export type { Visit } from './visit.ts';
