export { Bindings, matches, viewOfPath } from './bindings.ts';
export { compose } from './compose.ts';
export { type Cacheable, Composer, type ComposerClass, type ComposerContext } from './composer.ts';
export { type Profiler, Stage } from './render-context.ts';
export { Container, type Services } from './services.ts';
export type { ThemeApp } from './theme-app.ts';
export { type Purge, ThemeCache } from './theme-cache.ts';
export { PendingView, type Registry, ViewFactory } from './view-factory.ts';
