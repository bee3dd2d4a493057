export { type App, createApp } from './app/app.ts';
export { createViews } from './app/create-views.ts';
export { type Settings, SetupError } from './app/settings.ts';
export { defineProvider, defineTheme, type Provider, type SetupApp, type Theme } from './app/theme.ts';
export { AssetError } from './assets/index.ts';
export {
  type Cacheable,
  Composer,
  type ComposerContext,
  type Services,
  type ThemeApp,
  type ViewFactory,
} from './composers/index.ts';
export type { Comment, Facade, Post, QueryArguments, SiteFields, SiteNames, Term, User } from './facade/index.ts';
export { type Caller, csrf, type Middleware, PurgeError, type PurgeRequest, type RouteHandler } from './http/index.ts';
export { phpFunctions } from './php/index.ts';
export { UnsupportedError, WordPressError } from './rest/index.ts';
export { type Html, type Markup, markup, ViewError } from './view/index.ts';
export { PhpError, type PostArgs } from './wordpress/index.ts';
