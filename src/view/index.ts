export { Attributes } from './attributes.ts';
export { type Awaitable, isPromise, whenReady } from './awaitable.ts';
export type { Engine } from './dialect.ts';
export { escapeHtml } from './escape.ts';
export type { Paths } from './finder.ts';
export {
  ALL_NAMES,
  type BlockCallback,
  type Callback,
  type Composed,
  type Data,
  type Fragment,
  type Host,
  type Scope,
  type View,
} from './host.ts';
export { Lazy } from './lazy.ts';
export { type Html, isMarkup, Markup, markup } from './markup.ts';
export { viewName } from './names.ts';
export { readText } from './read-text.ts';
export { isMacro } from './runtime/values.ts';
export { ViewError, type ViewErrorCode, type ViewLocation } from './view-error.ts';
export { type RenderOptions, Views, type ViewsOptions } from './views.ts';
