import { nameOf, type PhpNode, shortName } from './php-ast.ts';

export const NAVI_FUNCTION = 'naviItems';

/** Gives the items of `menu_tree()` the fields that Log1x/navi has. It is converted like one of the theme's own functions. */
export const NAVI_SOURCE = `<?php function ${NAVI_FUNCTION}($items) {
  return array_map(fn ($item) => [
    'id' => $item->ID,
    'label' => $item->title,
    'url' => $item->url,
    'active' => $item->current,
    'activeAncestor' => $item->ancestor,
    'activeParent' => in_array('current-menu-parent', $item->classes),
    'classes' => implode(' ', array_filter($item->classes, fn ($name) => $name && ! preg_match('/^(current[-_]|(menu|page)[-_]item)/', $name))),
    'description' => $item->description,
    'object' => $item->object,
    'objectId' => $item->object_id,
    'parent' => $item->menu_item_parent,
    'target' => $item->target,
    'title' => $item->attr_title,
    'type' => $item->type,
    'xfn' => $item->xfn,
    'children' => ${NAVI_FUNCTION}($item->children),
  ], $items);
}`;

/** `Navi::build(location)`, `Navi::make()->build(location)` or `(new Navi())->build(location)`. */
export function isNaviBuild({ what, arguments: args }: PhpNode): boolean {
  if (nameOf(what.offset) !== 'build' || args.length !== 1) return false;
  let owner = what.what;
  if (owner.kind === 'call' && nameOf(owner.what.offset) === 'make') owner = owner.what.what;
  return shortName(owner.kind === 'new' ? owner.what : owner) === 'Navi';
}
