import type { Awaitable } from '../support/index.ts';
import type { Html } from '../view/index.ts';
import { canCallPhp, phpHtml } from './call-php.ts';
import type { TemplateTagThis } from './current-post.ts';

/** A field's value as ACF prints it. Only WordPress can remove unsafe HTML, so without the plugin it is text. */
export function printField(wp: TemplateTagThis, value: unknown): Awaitable<Html | string> {
  const text = [value === 0 ? '0' : value || []]
    .flat()
    .map((part) => (part === true ? '1' : part))
    .join(', ');
  return /[<>&]/.test(text) && canCallPhp(wp) ? phpHtml(wp, 'wp_kses', text, 'acf') : text;
}
