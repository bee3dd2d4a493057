import { type Awaitable, memoizeByObject } from '../../support/index.ts';
import type { Html } from '../../view/index.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { toPhpValue } from '../php-values.ts';
import { printField } from '../print-field.ts';
import type { FieldName, FieldOwner } from '../site-types.ts';

type Row = Record<string, unknown>;

/** A field's settings and unformatted value, as `get_field_object()` gives them. */
interface FieldObject {
  key: string;
  name: string;
  value?: unknown;
  sub_fields?: FieldObject[];
  layouts?: Record<string, FieldObject> | FieldObject[];
}

interface RowLoop {
  /** The field's name, and its owner. */
  key: string;
  rows: Row[];
  index: number;
  /** Asks WordPress for the field. Few loops need it. */
  field(): Promise<FieldObject | false>;
}

/** The open loops of each facade, outermost first. Each composer has a facade of its own. */
const openLoops = memoizeByObject((_: TemplateTagThis): RowLoop[] => []);

function loopsOf(wp: TemplateTagThis): RowLoop[] {
  pageContextOf(wp).markVolatile();
  return openLoops(wp);
}

const rowOf = (loop: RowLoop | undefined) => loop?.rows[loop.index];

/** A field of a loop's current row, with its unformatted value. */
async function subFieldOf(loop: RowLoop | undefined, selector: string): Promise<FieldObject | false> {
  const index = loop?.index ?? -1;
  const field = await loop?.field();
  const row = field ? ([field.value].flat()[index] as Row | undefined) : undefined;
  if (!field || !row) return false;
  const layout = Object.values(field.layouts ?? {}).find(({ name }) => name === row.acf_fc_layout);
  const found = (layout ?? field).sub_fields?.find(({ key, name }) => key === selector || name === selector);
  return found ? { ...found, value: row[found.key] } : false;
}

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
    const outer = loops.at(-1);
    const field = () =>
      isSubField ? subFieldOf(outer, name) : this.get_field_object<FieldObject>(name as FieldName, owner, false);
    loops.push({ key, rows: value instanceof Object ? ([value].flat() as Row[]) : [], index: -1, field });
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

/** A field of the current row. By its key, or unformatted, it needs the plugin and is a promise. */
export function get_sub_field<T = unknown>(this: Facade, name: string, format = true): Awaitable<T | false> {
  const row = rowOf(loopsOf(this).at(-1));
  if (row && format && Object.hasOwn(row, name)) return row[name] as T;
  if (!row || (format && !name.startsWith('field_'))) return false;
  return this.get_sub_field_object(name, format).then((field) => field && (field.value as T));
}

/** The settings of a field of the current row, with its `value`. Runs in WordPress. */
export async function get_sub_field_object(this: TemplateTagThis, name: string, format = true): Promise<Row | false> {
  const loop = loopsOf(this).at(-1);
  const row = rowOf(loop);
  const field = await subFieldOf(loop, name);
  return field && { ...field, value: format ? row?.[field.name] : field.value };
}

/** A field of the current row, with unsafe HTML removed. Without the plugin it is text. */
export async function the_sub_field(this: Facade, name: string, format = true): Promise<Html | string> {
  return printField(this, await this.get_sub_field(name, format));
}

/** Ends the current loop, as is needed after a `break`. */
export function reset_rows(this: TemplateTagThis): void {
  loopsOf(this).pop();
}
