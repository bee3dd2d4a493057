export { sprintf } from './sprintf.ts';
export { Translations, type Translator } from './translations.ts';
