export { type Awaitable, isPromise } from './awaitable.ts';
export { escapeHtml } from './escape.ts';
export type { Composed, Data, Host, Scope, View } from './host.ts';
export { Lazy } from './lazy.ts';
export { type Html, isMarkup, Markup, markup } from './markup.ts';
export { viewName } from './names.ts';
export { readText } from './read-text.ts';
export { ViewError, type ViewErrorCode, type ViewLocation } from './view-error.ts';
export { Views } from './views.ts';
