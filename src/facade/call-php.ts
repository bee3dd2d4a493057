import { type Html, markup } from '../view/index.ts';
import { describeCall, PhpError } from '../wordpress/index.ts';
import { currentPost, pageContextOf, type TemplateTagThis } from './current-post.ts';
import { ENTITY_RECORD } from './entity-record.ts';
import { fromPhpValue, toPhpValue, toPostReference } from './php-values.ts';

/** Calls a PHP function with the current post set. What it prints comes back as markup. */
export async function callPhp(
  wp: TemplateTagThis,
  name: string,
  args: unknown[],
): Promise<{ value: unknown; isUnhooked: boolean }> {
  const page = pageContextOf(wp);
  const post = currentPost(wp);
  const call = { name, args: args.map((arg) => toPhpValue(arg)), post: post && toPostReference(post[ENTITY_RECORD]) };
  if (!page.source.php)
    throw new PhpError(`${describeCall(call)} runs in WordPress, so it needs a current wp-node plugin.`);
  const done = page.profile?.(describeCall(call));
  const { printed, value, isUnhooked = false } = await page.source.php.call(call, page);
  done?.();
  return { value: printed === undefined ? await fromPhpValue(value, page) : markup(printed), isUnhooked };
}

export async function phpValue<T>(wp: TemplateTagThis, name: string, ...args: unknown[]): Promise<T> {
  return (await callPhp(wp, name, args)).value as T;
}

/** For a function whose result is HTML, whether it prints or returns it. */
export async function phpHtml(wp: TemplateTagThis, name: string, ...args: unknown[]): Promise<Html> {
  return markup(String((await phpValue(wp, name, ...args)) || ''));
}

export function canCallPhp(wp: TemplateTagThis): boolean {
  return pageContextOf(wp).source.php !== undefined;
}
