import { type Html, isMarkup, markup } from '../../view/index.ts';
import { callPhp, canCallPhp, phpHtml, phpValue } from '../call-php.ts';
import type { TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { WpError } from '../php-values.ts';

/** Calls a PHP function that WordPress allows. Gives what it printed, as markup, or else what it returned. Runs in WordPress. */
export function php<T = unknown>(this: TemplateTagThis, name: string, ...args: unknown[]): Promise<T> {
  return phpValue(this, String(name), ...args);
}

/** Whether a template tag, or a function in WordPress, has this name. Runs in WordPress for the latter. */
export async function function_exists(this: Facade, name: string): Promise<boolean> {
  const isTag = name in this && !(name in Object.prototype);
  return isTag || (canCallPhp(this) && phpValue<boolean>(this, 'is_function_defined', String(name)));
}

/** What an action's callbacks print. Without the plugin, nothing. Runs in WordPress. */
export async function do_action(this: TemplateTagThis, hook: string, ...args: unknown[]): Promise<Html> {
  return canCallPhp(this) ? phpHtml(this, 'do_action', hook, ...args) : '';
}

/** A value after a filter's callbacks. Markup stays markup. Without the plugin, the value itself. Runs in WordPress. */
export async function apply_filters<T>(this: TemplateTagThis, hook: string, value: T, ...args: unknown[]): Promise<T> {
  if (!canCallPhp(this)) return value;
  const { value: filtered, isUnhooked } = await callPhp(this, 'apply_filters', [hook, value, ...args]);
  if (isUnhooked) return value;
  return (isMarkup(value) && typeof filtered === 'string' ? markup(filtered) : filtered) as T;
}

/** Content with its shortcodes run, as markup. Never give it a visitor's text. Runs in WordPress. */
export function do_shortcode(this: TemplateTagThis, content: unknown): Promise<Html> {
  return phpHtml(this, 'do_shortcode', String(content ?? ''));
}

/** What plugins print after `<body>`. Without the plugin, nothing. Runs in WordPress. */
export function wp_body_open(this: Facade): Promise<Html> {
  return this.do_action('wp_body_open');
}

/** Whether a call's result is a `WP_Error`. */
export function is_wp_error(value: unknown): value is WpError {
  return value instanceof WpError;
}

/** HTML with only the given tags and attributes. Runs in WordPress. */
export function wp_kses(
  this: TemplateTagThis,
  html: unknown,
  allowed: object | string,
  protocols: string[] = [],
): Promise<Html> {
  return phpHtml(this, 'wp_kses', String(html ?? ''), allowed, protocols);
}

/** HTML with only what a post may contain. Runs in WordPress. */
export function wp_kses_post(this: TemplateTagThis, html: unknown): Promise<Html> {
  return phpHtml(this, 'wp_kses_post', String(html ?? ''));
}

/** One of the Customizer's settings. Runs in WordPress. */
export function get_theme_mod<T = unknown>(this: TemplateTagThis, name: string, fallback: unknown = false): Promise<T> {
  return phpValue(this, 'get_theme_mod', name, fallback);
}

/** Whether a post type has a feature, such as `comments`. Runs in WordPress. */
export function post_type_supports(this: TemplateTagThis, type: string, feature: string): Promise<boolean> {
  return phpValue(this, 'post_type_supports', type, feature);
}
