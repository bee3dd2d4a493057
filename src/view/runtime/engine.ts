import { isPromise } from '../../support/index.ts';
import type { Program } from '../compiler/compiler.ts';
import type { Engine } from '../compiler-options.ts';
import { type Data, VARIABLE_NAMES_CACHE_INPUT } from '../environment.ts';
import type { AsyncOutputBuffer } from './async-output-buffer.ts';
import type { Frame } from './frame.ts';
import type { RenderGenerator } from './render-generator.ts';
import { resolveLazyValues } from './values.ts';

/** Wraps a view in another language as a `Program`, so that composers and includes work as for a compiled view. */
export function wrapViewEngine(engine: Engine, file: string): Program {
  function* root(frame: Frame, output: AsyncOutputBuffer): RenderGenerator {
    const data = resolveLazyValues(variablesOf(frame));
    const result = engine(file, isPromise(data) ? ((yield data) as Data) : data);
    const html = isPromise(result) ? yield result : result;
    if (typeof html !== 'string') throw frame.error('VIEW_FAILED', `its engine gave ${typeof html}, not a string`);
    output.text += html;
  }
  return { root, blocks: new Map(), props: new Set(), references: [] };
}

/** We cannot know which variables an engine reads, so a cached fragment depends on all of them. */
function variablesOf(frame: Frame): Data {
  frame.watcher?.(VARIABLE_NAMES_CACHE_INPUT, undefined);
  const names = new Set([...Object.keys(frame.job.environment.shared), ...frame.ownNames()]);
  return Object.fromEntries([...names].map((name) => [name, frame.lookup(name)]));
}
