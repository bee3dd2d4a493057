import type { ViewReference } from './compiler/view-references.ts';
import type { FileViewFinder } from './file-view-finder.ts';
import type { FilterRegistry } from './runtime/filter-registry.ts';
import type { Template } from './template.ts';
import { ViewError } from './view-error.ts';

const CODES = { view: 'VIEW_NOT_FOUND', filter: 'VIEW_UNKNOWN_FILTER', test: 'VIEW_UNKNOWN_TEST' } as const;

/** The errors in a view that can be found without rendering it, sorted by line. */
export function checkTemplate(template: Template, finder: FileViewFinder, library: FilterRegistry): ViewError[] {
  const explainUnmet = (need: ViewReference) => {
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
