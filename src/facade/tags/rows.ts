import { memoizeByObject } from '../../support/index.ts';
import type { TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { toPhpValue } from '../php-values.ts';
import type { FieldName, FieldOwner } from '../site-types.ts';

type Row = Record<string, unknown>;

interface RowLoop {
  /** The field's name, and its owner. */
  key: string;
  rows: Row[];
  index: number;
}

/** The open loops of each facade, outermost first. Each composer has a facade of its own. */
const loopsOf = memoizeByObject((_: TemplateTagThis): RowLoop[] => []);
const rowOf = (loop: RowLoop | undefined) => loop?.rows[loop.index];

/** Whether a repeater, a flexible content field or a group has another row. For a composer; in a view, write `for row in get_field(…)`. */
export async function have_rows(this: Facade, name: string, owner?: FieldOwner): Promise<boolean> {
  const loops = loopsOf(this);
  const key = JSON.stringify([name, toPhpValue(owner)]);
  const parent = owner ? undefined : rowOf(loops.at(-1));
  const isSubField = parent !== undefined && Object.hasOwn(parent, name);
  const open = loops.findLastIndex((loop) => loop.key === key);
  // Asking for an outer loop again ends the loops inside it.
  if (open >= 0 && (open === loops.length - 1 || !isSubField)) loops.length = open + 1;
  else {
    const value = isSubField ? parent[name] : await this.get_field(name as FieldName, owner);
    loops.push({ key, rows: value instanceof Object ? ([value].flat() as Row[]) : [], index: -1 });
  }
  const loop = loops.at(-1);
  if (loop && loop.index + 1 < loop.rows.length) return true;
  loops.pop();
  return false;
}

/** Moves to the next row, and gives it. */
export function the_row(this: Facade): Row | false {
  const loop = loopsOf(this).at(-1);
  if (loop) loop.index += 1;
  return this.get_row();
}

/** The current row's formatted fields, by name. */
export function get_row(this: TemplateTagThis): Row | false {
  return rowOf(loopsOf(this).at(-1)) ?? false;
}

/** The number of the current row, from 1. */
export function get_row_index(this: TemplateTagThis): number {
  return (loopsOf(this).at(-1)?.index ?? -1) + 1;
}

/** The layout of the current row of a flexible content field. */
export function get_row_layout(this: TemplateTagThis): string | false {
  return (rowOf(loopsOf(this).at(-1))?.acf_fc_layout as string | undefined) ?? false;
}

/** A field of the current row. */
export function get_sub_field<T = unknown>(this: TemplateTagThis, name: string): T | false {
  const row = rowOf(loopsOf(this).at(-1));
  return row && Object.hasOwn(row, name) ? (row[name] as T) : false;
}

/** A field of the current row, as text. */
export function the_sub_field(this: Facade, name: string): string {
  return [this.get_sub_field(name) || []].flat().join(', ');
}

/** Ends the current loop, as is needed after a `break`. */
export function reset_rows(this: TemplateTagThis): void {
  loopsOf(this).pop();
}
