import { escapeUTF8 } from 'entities';
import { findElements, RangeReplacer } from '../../html/index.ts';
import type { SiteContext } from '../../records/index.ts';

/** Gives a search form the action and the hidden fields that WordPress's own has in this context. */
export function localizeSearchForm(html: string, context: SiteContext | undefined): string {
  const [form] = context ? findElements(html, (name) => name === 'form') : [];
  if (!context || form?.attributes.action !== context.home) return html;
  const { action, hiddenFields } = context.searchForm;
  const existing = findElements(form.content, (name) => name === 'input').map(({ attributes }) => attributes.name);
  const inputs = hiddenFields
    .filter(([name]) => !existing.includes(name))
    .map(([name, value]) => `<input type="hidden" name="${escapeUTF8(name)}" value="${escapeUTF8(value)}">`);
  const attributes = Object.entries({ ...form.attributes, action }).map(
    ([name, value]) => ` ${name}="${escapeUTF8(value)}"`,
  );
  const patcher = new RangeReplacer(html);
  patcher.replace(form.start, form.end, `<form${attributes.join('')}>${form.content}${inputs.join('')}</form>`);
  return patcher.result;
}
