import { toHtmlAttributes } from '../formatting/index.ts';
import type { Language } from '../http/index.ts';
import { markup } from '../view/index.ts';
import type { ThemeRuntime } from './theme-runtime.ts';

/** Puts `views/500.njk` or `views/503.njk` into an error's response. No composer runs, since one may be what failed. */
export async function withErrorView(response: Response, theme: ThemeRuntime, language: Language): Promise<Response> {
  const { views, shared } = theme.registry;
  const name = String(response.status);
  if (!views.exists(name)) return response;
  const translator = theme.translations.for(language.locale);
  const attributes = { dir: language.isRightToLeft && 'rtl', lang: language.tag };
  const tags = {
    __: (text: string) => translator.find(text) ?? text,
    _x: (text: string, context: string) => translator.find(text, context) ?? text,
    language_attributes: () => markup(toHtmlAttributes(attributes).trim()),
  };
  return new Response(await views.render(name, {}, { shared: { ...tags, ...shared } }), response);
}
