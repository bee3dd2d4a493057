export { AttributeBag } from './attribute-bag.ts';
export { didYouMean } from './did-you-mean.ts';
export {
  type Callback,
  type ComposedData,
  type Data,
  type Fragment,
  type PureInclude,
  type PureView,
  type Scope,
  VARIABLE_NAMES_CACHE_INPUT,
  type View,
  type ViewEnvironment,
} from './environment.ts';
export { escapeHtml } from './escape.ts';
export { LazyValue } from './lazy-value.ts';
export { type Html, isMarkup, Markup, markup } from './markup.ts';
export { viewName } from './names.ts';
export { compare, isEqual, isIdentical, isNumeric, isTruthy, toPhpString } from './runtime/php-semantics.ts';
export { isMacro, resolveLazyValue, resolveLazyValues } from './runtime/values.ts';
export { toScriptSafeJson } from './script-safe-json.ts';
export { ViewError } from './view-error.ts';
export { Views } from './views.ts';
