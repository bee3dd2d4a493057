export { ComposerBindings, matchesViewPattern, viewNameOfComposer } from './bindings.ts';
export { compose } from './compose.ts';
export { type Cacheable, Composer, type ComposerClass, type ComposerContext } from './composer.ts';
export { type Profiler, RenderContext } from './render-context.ts';
export { ServiceContainer, type Services } from './service-container.ts';
export type { ThemeApp } from './theme-app.ts';
export { type PurgeTags, ThemeCache } from './theme-cache.ts';
export { PendingView, ViewFactory, type ViewRegistry } from './view-factory.ts';
