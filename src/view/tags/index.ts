import { blockTag } from './block.ts';
import { breakTag, continueTag } from './break-continue.ts';
import { cacheTag } from './cache.ts';
import { componentTag, propsTag, slotTag } from './component.ts';
import { ifTag, switchTag } from './conditions.ts';
import { conditionalTag, customBlockTag, inlineTag } from './custom.ts';
import { extendsTag } from './extends.ts';
import { forTag } from './for.ts';
import { fromImportTag, importTag } from './import.ts';
import { includeTag } from './include.ts';
import { callerTag, macroTag } from './macro.ts';
import { outputTag } from './output.ts';
import { captureTag, setTag } from './set.ts';
import { onceTag, prependTag, pushTag, stackTag } from './stack.ts';
import type { Tag } from './tag.ts';

/** Every tag, by the type of its node. Any tag may wait here, so Nunjucks's async variants are the ordinary ones. */
export const tags: Readonly<Record<string, Tag>> = {
  AsyncAll: forTag,
  AsyncEach: forTag,
  Block: blockTag,
  BlockTag: customBlockTag,
  Break: breakTag,
  Cache: cacheTag,
  Caller: callerTag,
  Capture: captureTag,
  Component: componentTag,
  Conditional: conditionalTag,
  Continue: continueTag,
  Extends: extendsTag,
  For: forTag,
  FromImport: fromImportTag,
  If: ifTag,
  IfAsync: ifTag,
  Import: importTag,
  Include: includeTag,
  InlineTag: inlineTag,
  Macro: macroTag,
  Once: onceTag,
  Output: outputTag,
  Prepend: prependTag,
  Props: propsTag,
  Push: pushTag,
  Set: setTag,
  Slot: slotTag,
  Stack: stackTag,
  Switch: switchTag,
};
