import { escapeUTF8 } from 'entities';
import { findElements, type HtmlElement, RangeReplacer } from '../../html/index.ts';

/** Fills a form with what the visitor sent. Hidden fields keep their new values, such as a nonce. */
export function withSubmittedValues(html: string, submitted: Record<string, string>): string {
  const isFilled = (tag: string, { name = '', type = '' }: HtmlElement['attributes']) =>
    (tag === 'input' || tag === 'textarea') &&
    Object.hasOwn(submitted, name) &&
    (name === 'comment_parent' || !/^(?:hidden|submit|password|file)$/.test(type));
  const patcher = new RangeReplacer(html);
  for (const element of findElements(html, isFilled)) {
    patcher.replace(element.start, element.end, fill(element, submitted[element.attributes.name ?? ''] ?? ''));
  }
  return patcher.result;
}

function fill({ name, attributes }: HtmlElement, value: string): string {
  const open = (all: HtmlElement['attributes']) =>
    `<${name}${Object.entries(all)
      .map(([key, text]) => ` ${key}="${escapeUTF8(text)}"`)
      .join('')}>`;
  if (name === 'textarea') return `${open(attributes)}\n${escapeUTF8(value)}</textarea>`;
  if (attributes.type !== 'checkbox' && attributes.type !== 'radio') return open({ ...attributes, value });
  return open((attributes.value ?? 'on') === value ? { ...attributes, checked: '' } : attributes);
}
