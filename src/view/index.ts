export { Attributes } from './attributes.ts';
export { ALL_NAMES, type Composed, type Data, type Fragment, type Host, type Scope, type View } from './environment.ts';
export { escapeHtml } from './escape.ts';
export { Lazy } from './lazy.ts';
export { type Html, isMarkup, Markup, markup } from './markup.ts';
export { viewName } from './names.ts';
export { evaluate, isMacro, settle } from './runtime/values.ts';
export { ViewError } from './view-error.ts';
export { Views } from './views.ts';
