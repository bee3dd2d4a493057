import type { Site } from '../records/index.ts';
import type { FieldDefinition } from '../sources/index.ts';

/** The return formats of a field type, where they differ, as PHP has them. */
const TYPES: Record<string, string | Record<string, string>> = {
  number: 'number | string',
  range: 'number | string',
  true_false: 'boolean',
  image: { array: 'ImageField', id: 'number', url: 'string' },
  gallery: { array: 'ImageField', id: 'number', url: 'string' },
  file: { array: 'FileField', id: 'number', url: 'string' },
  link: { array: 'LinkField', url: 'string' },
  post_object: { object: 'Post', id: 'number' },
  relationship: { object: 'Post', id: 'number' },
  taxonomy: { id: 'number', object: 'Term' },
  user: { array: 'Record<string, unknown>', object: 'User', id: 'number' },
  ...Object.fromEntries(
    ['select', 'checkbox', 'radio', 'button_group'].map((type) => [type, { value: 'string', array: 'Choice' }]),
  ),
  color_picker: { string: 'string', array: "Record<'red' | 'green' | 'blue' | 'alpha', number>" },
  google_map: '{ address: string; lat: number; lng: number }',
  ...Object.fromEntries(
    [
      'text',
      'textarea',
      'email',
      'url',
      'password',
      'wysiwyg',
      'oembed',
      'page_link',
      'date_picker',
      'date_time_picker',
      'time_picker',
    ].map((type) => [type, 'string']),
  ),
};

const SHARED_TYPES = `interface FileField {
  ID: number;
  id: number;
  url: string;
  link: string;
  title: string;
  filename: string;
  filesize: number;
  alt: string;
  caption: string;
  description: string;
  mime_type: string;
}

interface ImageField extends FileField {
  width: number;
  height: number;
  sizes: Record<string, string | number>;
}

interface LinkField {
  url: string;
  title: string;
  target: string;
}

interface Choice {
  value: string;
  label: string;
}`;

/** The source of a declaration file for a site. */
export function toDeclarations(site: Site, menuLocations: string[], fields: FieldDefinition[]): string {
  const union = (names: string[]) => [...new Set(names)].map((name) => JSON.stringify(name)).join(' | ') || 'string';
  const byKey = fields.map((field) => ({ ...field, name: field.name && field.key }));
  return `// Written by \`wp-node types\`. Run that again after you change the site's types, menus or fields.
import type { Post, Term, User } from 'wp-node';

${SHARED_TYPES}

declare module 'wp-node' {
  interface SiteNames {
    postType: ${union(Object.keys(site.types))};
    menuLocation: ${union(menuLocations)};
    queryArgument: ${union(Object.values(site.taxonomies).map(({ queryVar }) => queryVar))};
  }

  interface SiteFields ${objectType([...fields, ...byKey], '  ')}
}
`;
}

/** Fields of one name in several groups give a union. A tab or a message has no name. */
function objectType(fields: FieldDefinition[], indent: string, more: string[] = []): string {
  const byName = new Map<string, Set<string>>();
  for (const field of fields.filter(({ name }) => name)) {
    byName.set(field.name, (byName.get(field.name) ?? new Set<string>()).add(valueType(field, `${indent}  `)));
  }
  const members = [
    ...more,
    ...[...byName].map(([name, types]) => `${JSON.stringify(name)}: ${[...types].join(' | ')}`),
  ];
  return `{\n${members.map((member) => `${indent}  ${member};\n`).join('')}${indent}}`;
}

/** An empty field that would hold an object or a list is false. */
function valueType(field: FieldDefinition, indent: string): string {
  const { type = '', members } = field;
  if (type === 'group') return objectType(members, indent);
  if (type === 'repeater') return `${objectType(members, indent)}[] | false`;
  if (type === 'flexible_content') {
    const layouts = members.map((layout) =>
      objectType(layout.members, indent, [`acf_fc_layout: ${JSON.stringify(layout.name)}`]),
    );
    return `(${layouts.join(' | ') || 'never'})[] | false`;
  }
  const formats = Object.hasOwn(TYPES, type) ? TYPES[type] : undefined;
  if (!formats) return 'unknown';
  const one =
    typeof formats === 'string' ? formats : (formats[String(field.return_format)] ?? Object.values(formats)[0]);
  const isList =
    ['gallery', 'relationship', 'checkbox'].includes(type) ||
    (type === 'taxonomy'
      ? ['checkbox', 'multi_select'].includes(String(field.field_type))
      : Number(field.multiple) > 0);
  if (isList) return `${one}[] | false`;
  return typeof formats === 'string' || one === 'string' ? String(one) : `${one} | false`;
}
