import type { Need } from './compiler/view-references.ts';
import type { Finder } from './finder.ts';
import type { Library } from './runtime/filter-registry.ts';
import type { Template } from './template.ts';
import { ViewError } from './view-error.ts';

const CODES = { view: 'VIEW_NOT_FOUND', filter: 'VIEW_UNKNOWN_FILTER', test: 'VIEW_UNKNOWN_TEST' } as const;

/** The mistakes in a view that can be found without rendering it, by line. */
export function checkTemplate(template: Template, finder: Finder, library: Library): ViewError[] {
  const explainUnmet = (need: Need) => {
    if (need.kind !== 'view') return !library.has(need.kind, need.name) && library.explainMissing(need.kind, need.name);
    return !finder.first(need.names, template) && finder.explainMissing(need.names, template);
  };

  try {
    const needs = [...template.load().needs].sort((one, other) => one.line - other.line);
    return needs.flatMap((need) => {
      const reason = explainUnmet(need);
      return reason ? [new ViewError(CODES[need.kind], reason, [{ file: template.view.file, line: need.line }])] : [];
    });
  } catch (error) {
    if (error instanceof ViewError) return [error];
    throw error;
  }
}
