import { type Awaitable, isPromise } from '../awaitable.ts';
import type { Composed } from '../host.ts';
import type { Frame } from './frame.ts';
import { Output } from './output.ts';
import type { Rendering } from './rendering.ts';
import { run, type Steps } from './run.ts';

/** A view together with the layouts that it extends. They share their blocks and variables. */
export interface Page {
  /** The view first, then each layout as its `extends` tag runs. */
  readonly renderings: Rendering[];
  /** The level of the variables that are set outside any loop, block or macro. */
  readonly level: number;
  /** While the page is being imported, the names that it has defined. */
  exports: Set<string> | undefined;
}

/** Renders the view that a new frame was made for, inside its layouts. */
export function renderPage(frame: Frame): Awaitable<string> {
  return run(frame, pageSteps(frame));
}

function* pageSteps(frame: Frame): Steps<Awaitable<string>> {
  const { host } = frame.job;
  const isImport = frame.page.exports !== undefined;
  while (true) {
    const { rendering } = frame;
    frame.line = 1;

    const composing = isImport ? undefined : host.compose?.(rendering.template.view, frame.fork());
    const composed = isPromise(composing) ? ((yield composing) as Composed | undefined) : composing;
    if (composed) {
      frame.fillIn(composed.defaults);
      frame.override(composed.overrides);
    }

    const output = new Output();
    yield* rendering.program.root(frame, output);
    const text = output.finish();
    if (!rendering.layout) return text;

    // What a child prints outside its blocks is dropped, but a failure there still counts.
    if (isPromise(text)) yield text;
    frame.rendering = rendering.layout;
  }
}
