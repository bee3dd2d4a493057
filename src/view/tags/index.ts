import { blockTag } from './block.ts';
import { cacheTag } from './cache.ts';
import { ifTag, switchTag } from './conditions.ts';
import { extendsTag } from './extends.ts';
import { forTag } from './for.ts';
import { fromImportTag, importTag } from './import.ts';
import { includeTag } from './include.ts';
import { callerTag, macroTag } from './macro.ts';
import { outputTag } from './output.ts';
import { captureTag, setTag } from './set.ts';
import type { Tag } from './tag.ts';

/** Every tag, by the type of its node. Any tag may wait here, so Nunjucks's async variants are the ordinary ones. */
export const tags: Readonly<Record<string, Tag>> = {
  AsyncAll: forTag,
  AsyncEach: forTag,
  Block: blockTag,
  Cache: cacheTag,
  Caller: callerTag,
  Capture: captureTag,
  Extends: extendsTag,
  For: forTag,
  FromImport: fromImportTag,
  If: ifTag,
  IfAsync: ifTag,
  Import: importTag,
  Include: includeTag,
  Macro: macroTag,
  Output: outputTag,
  Set: setTag,
  Switch: switchTag,
};
