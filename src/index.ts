export { type App, createApp } from './app/app.ts';
export type { Settings } from './app/settings.ts';
export { defineTheme, type Theme, type ThemeContext } from './app/theme.ts';
export { type Cacheable, Composer, type ComposerContext } from './composers/index.ts';
export type { Comment, Facade, Post, Term, User } from './facade/index.ts';
export type { PurgeRequest } from './http/index.ts';
export { type Html, type Markup, markup } from './view/index.ts';
export type { PostArgs } from './wordpress/index.ts';
