import { join, relative } from 'node:path';
import { folderContains, listFiles } from '../app/list-files.ts';
import type { ThemeRuntime } from '../app/theme-runtime.ts';
import { isTemplateTag, TEMPLATE_TAG_NAMES } from '../facade/index.ts';
import { type CallPermission, fetchCallPermissions } from '../sources/index.ts';
import { readText } from '../support/index.ts';
import { didYouMean } from '../view/index.ts';
import { withClient } from './with-client.ts';

interface PhpUse {
  kind: CallPermission['kind'];
  name: string;
  /** The file and the line. */
  place: string;
}

/** Template tags that fail without the plugin. */
const NEEDS_PLUGIN = [
  'do_shortcode',
  'wp_kses',
  'wp_kses_post',
  'get_theme_mod',
  'post_type_supports',
  'get_field_object',
  'get_field_objects',
];

/** Finds the views' calls that would fail. Without WordPress's URL, it can only warn. */
export async function checkCalls(
  theme: ThemeRuntime,
  settings: { url?: unknown },
): Promise<{ problems: string[]; warnings: string[] }> {
  const uses = findPhpUses(theme);
  const namesOf = (kind: PhpUse['kind']) => [
    ...new Set(uses.filter((use) => use.kind === kind).map(({ name }) => name)),
  ];
  const names = { function: namesOf('function'), hook: namesOf('hook') };
  const permissions =
    settings.url && uses.length > 0
      ? await withClient(settings, (client, hasSecret) => fetchCallPermissions(client, hasSecret, names))
      : undefined;
  const messages = uses.flatMap((use) => {
    const reason = explain(
      use,
      permissions?.find(({ kind, name }) => kind === use.kind && name === use.name),
    );
    return reason ? `${use.place}: ${reason}` : [];
  });
  return settings.url ? { problems: messages, warnings: [] } : { problems: [], warnings: messages };
}

function explain({ kind, name }: PhpUse, permission: CallPermission | undefined): string | undefined {
  if (permission?.state === 'refused') return permission.cure;
  if (kind === 'hook' || permission?.state === 'default' || permission?.state === 'allowed') return undefined;
  if (permission?.state === 'internal') return `${name}() is one of PHP's own functions, which can never be called`;
  if (NEEDS_PLUGIN.includes(name)) return `${name}() runs in WordPress, so it needs the wp-node plugin`;
  const hint = didYouMean(name, TEMPLATE_TAG_NAMES);
  return permission
    ? `${name}() is not a template tag, and WordPress has no such function${hint}`
    : `${name}() is not a template tag. As a PHP function it needs the wp-node plugin, and perhaps a permission${hint}`;
}

function findPhpUses(theme: ThemeRuntime): PhpUse[] {
  const ownNames = namesInTheme(theme);
  return theme.registry.views.calls().flatMap(({ name, literal, file, line }): PhpUse | [] => {
    const place = `${relative('.', file)}:${line}`;
    if (name === 'do_action' || name === 'apply_filters') return literal ? { kind: 'hook', name: literal, place } : [];
    if (name === 'php') return literal ? { kind: 'function', name: literal, place } : [];
    const isKnown = ownNames.has(name) || (isTemplateTag(name) && !NEEDS_PLUGIN.includes(name));
    return isKnown ? [] : { kind: 'function', name, place };
  });
}

/**
 * Every name that the theme could give to a function. Which names `with()` returns is known only at run time, so any
 * word of the theme's scripts counts. In a view, a word counts unless it is only ever called.
 */
function namesInTheme({ registry: { views, composers, creators, shared }, files }: ThemeRuntime): Set<string> {
  const scripts = listFiles(files.folder)
    .map((file) => join(files.folder, file))
    .filter((file) => !folderContains(files.folders.public, file));
  const bindings = [...composers.all, ...creators.all];
  const sources = [
    ...[...scripts, ...bindings.flatMap(({ file }) => file ?? [])]
      .filter((file) => /\.[cm]?[jt]s$/.test(file))
      .map(readTextOrEmpty),
    ...bindings.map(({ composer }) => String(composer)),
  ];
  // A string is left out, so that `this.wp.php('name')` does not hide a mistake in a view.
  const inScripts = sources.flatMap((source) => source.replace(/\bphp\(['"]\w+/g, '').match(/\w+/g) ?? []);
  const inViews = views.all().flatMap(({ file }) => {
    const source = readTextOrEmpty(file).replace(/\{#.*?(?:#\}|$)/gs, '');
    return [...source.matchAll(/\bmacro\s+(\w+)|(?<![\w'"])(\w+)\b(?!\s*\()/g)].map(
      ([, macro, word]) => macro ?? word ?? '',
    );
  });
  const members = bindings.flatMap(({ composer }) => inheritedMembers(composer.prototype));
  return new Set(['caller', ...Object.keys(shared), ...inScripts, ...inViews, ...members]);
}

function inheritedMembers(prototype: object | null): string[] {
  return prototype
    ? [...Object.getOwnPropertyNames(prototype), ...inheritedMembers(Object.getPrototypeOf(prototype))]
    : [];
}

/** An unreadable file is reported by another check. */
function readTextOrEmpty(file: string): string {
  try {
    return readText(file);
  } catch {
    return '';
  }
}
