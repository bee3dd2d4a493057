import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Catalog, messageKey, readCatalog } from './catalog.ts';
import { englishRule } from './plural-forms.ts';

export interface Translator {
  /** The translation, if there is one. */
  find(text: string, context?: string): string | undefined;
  /** The form for this count: translated, or else `single` or `plural`. */
  plural(single: string, plural: string, count: number, context?: string): string;
}

/** In order of priority. The .po is most likely to be current, because the others are generated from it. */
const EXTENSIONS = ['.po', '.mo', '.json'];
/** WordPress ends the name of a script's .json with a hash. */
const FILE_SUFFIX = /(-[\da-f]{32})?\.\w+$/;

/** A theme's gettext files. All are read at once, so that a broken file fails at startup and not during a request. */
export class Translations {
  readonly #files: { name: string; stem: string; catalog: Catalog }[];
  readonly #translators = new Map<string, Translator>();

  constructor(folder: string) {
    const names = (existsSync(folder) ? readdirSync(folder) : []).filter((name) => !name.startsWith('.')).sort();
    const isStale = (name: string) => name.endsWith('.mo') && names.includes(name.replace(/mo$/, 'po'));
    this.#files = EXTENSIONS.flatMap((extension) => names.filter((name) => name.endsWith(extension)))
      .filter((name) => !isStale(name))
      .map((name) => ({
        name,
        stem: name.replace(FILE_SUFFIX, '').toLowerCase(),
        catalog: readCatalog(join(folder, name)),
      }));
  }

  /** A phrase that `de_DE_formal` lacks is looked for in `de_DE`, then in `de`. */
  for(locale: string): Translator {
    const translator = this.#translators.get(locale) ?? createTranslator(this.#catalogsFor(locale));
    this.#translators.set(locale, translator);
    return translator;
  }

  /** The files whose names end in no locale, and so are never used. */
  get unreachableFiles(): string[] {
    const languages = new Intl.DisplayNames(['en'], { type: 'language', fallback: 'none' });
    const isReachable = (stem: string) => {
      const code = /(?:^|-)([a-z]{2,3})(?:_[a-z\d]+)*$/.exec(stem)?.[1];
      // WordPress has locales for a few languages that Intl does not know, each with a region or three letters.
      return code !== undefined && (stem.includes('_') || stem === code || languages.of(code) !== undefined);
    };
    return this.#files.filter(({ stem }) => !isReachable(stem)).map(({ name }) => name);
  }

  #catalogsFor(locale: string): Catalog[] {
    const parts = locale.toLowerCase().split(/[-_]/);
    const locales = parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('_'));
    return locales.flatMap((name) =>
      this.#files.filter(({ stem }) => `-${stem}`.endsWith(`-${name}`)).map(({ catalog }) => catalog),
    );
  }
}

function createTranslator(catalogs: Catalog[]): Translator {
  const lookUp = (key: string, formIn: (catalog: Catalog) => number) =>
    catalogs.map((catalog) => catalog.messages.get(key)?.[formIn(catalog)]).find(Boolean);
  return {
    find: (text, context) => (catalogs.length === 0 ? undefined : lookUp(messageKey(text, context), () => 0)),
    plural(single, plural, count, context) {
      const integer = Math.abs(Math.trunc(count));
      const translated = lookUp(messageKey(single, context), ({ rule }) => rule(integer));
      return translated ?? (englishRule(Math.abs(count)) === 0 ? single : plural);
    },
  };
}
