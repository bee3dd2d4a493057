import { readFileSync } from 'node:fs';

export const textOf = (page) => readFileSync(new URL(`../../${page}`, import.meta.url), 'utf8');

export const examplesIn = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);

/** The file that an example's first line names. */
export const fileOf = (code) => /^(?:\/\/|\{#) (\S+\.\w+)/.exec(code)?.[1];

/** A page's examples as the files of a theme. */
export const filesIn = (page) =>
  Object.fromEntries(
    [...examplesIn(page, 'ts'), ...examplesIn(page, 'njk')].filter(fileOf).map((code) => [fileOf(code), code]),
  );
