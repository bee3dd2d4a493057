import { z } from 'zod';
import { flag, list, map, number, text } from './casts.ts';
import { cacheTags } from './records.ts';

export const protocols = z.object({ protocol: z.number(), oldestProtocol: z.number() });
const typeOrTaxonomy = z.object({
  name: text,
  label: text,
  route: text,
  hierarchical: flag,
  base: text,
  queryVar: text,
});
const url = z.string().refine((input) => URL.canParse(input), 'expected a URL');

export const site = z.object({
  name: text,
  description: text,
  home: url,
  wordpress: url,
  fileFolders: list(text).default([]),
  backend: z.object({ codeFolders: list(text), uploads: text, restPrefix: text, loginCookies: list(text) }).optional(),
  timezone: z.union([z.string(), z.number()]),
  version: number,
  icon: text,
  logo: number,
  frontPage: number,
  showsPostsOnFront: flag,
  types: map(
    typeOrTaxonomy.extend({
      description: text,
      public: flag,
      searchable: flag,
      taxonomies: list(text),
      archive: text.optional(),
    }),
  ),
  taxonomies: map(typeOrTaxonomy.extend({ singularLabel: text, field: text, public: flag, types: list(text) })),
  permalinks: z.object({ structure: text, front: text, authorBase: text }),
  options: map(z.unknown()),
  locale: z.object({
    strings: map(text),
    months: list(text),
    shortMonths: list(text),
    genitives: list(text),
    weekdays: list(text),
    shortWeekdays: list(text),
    meridiem: map(text),
    thousands: text,
    decimalPoint: text.optional(),
    rtl: flag,
  }),
  menus: list(z.object({ id: number, slug: text, name: text, locations: list(text) })),
  sidebars: list(text),
  blockStyles: list(text).optional(),
  cacheTags,
  contextKey: text.optional(),
  network: z
    .object({
      current: number,
      digest: text,
      sites: list(z.object({ id: number, home: url, frontend: text, isClosed: flag })),
    })
    .nullish(),
  plugin: protocols.extend({
    version: text,
    frontend: text,
    theme: text,
    features: list(text).default([]),
    /** Whether the plugin needs a visit from which to learn what every page reads. */
    needsSample: flag.default(false),
    /** Whether the must-use plugin that records early reads is installed. */
    hasLoader: flag.default(false),
    /** The names that change too often to purge for, and the seconds for which their readers stay fresh. */
    damped: map(number).default({}),
  }),
});

const linkChange = z.object({ base: text, query: text });

export const context = site.pick({ types: true, taxonomies: true }).extend({
  key: text,
  site: site.pick({
    name: true,
    description: true,
    logo: true,
    frontPage: true,
    options: true,
    locale: true,
    menus: true,
    sidebars: true,
  }),
  home: text,
  root: text,
  archives: map(text),
  links: z.object({ home: linkChange, archive: linkChange, search: linkChange, feed: linkChange }),
  /** These two are HTML. */
  searchForm: text,
  alternates: text,
});
