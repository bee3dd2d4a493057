import type { CallReference, ViewReference } from './compiler/view-references.ts';
import type { FileViewFinder } from './file-view-finder.ts';
import type { FilterRegistry } from './runtime/filter-registry.ts';
import type { Template } from './template.ts';
import { ViewError } from './view-error.ts';

const CODES = { view: 'VIEW_NOT_FOUND', filter: 'VIEW_UNKNOWN_FILTER', test: 'VIEW_UNKNOWN_TEST' } as const;

/** The errors in a view that can be found without rendering it, sorted by line. */
export function checkTemplate(template: Template, finder: FileViewFinder, registry: FilterRegistry): ViewError[] {
  const explainMissing = (reference: Exclude<ViewReference, CallReference>) => {
    if (reference.kind !== 'view')
      return !registry.has(reference.kind, reference.name) && registry.explainMissing(reference.kind, reference.name);
    return !finder.first(reference.names, template) && finder.explainMissing(reference.names, template);
  };

  try {
    const references = template
      .load()
      .references.filter((reference) => reference.kind !== 'call')
      .sort((one, other) => one.line - other.line);
    return references.flatMap((reference) => {
      const reason = explainMissing(reference);
      return reason
        ? [new ViewError(CODES[reference.kind], reason, [{ file: template.view.file, line: reference.line }])]
        : [];
    });
  } catch (error) {
    if (error instanceof ViewError) return [error];
    throw error;
  }
}
