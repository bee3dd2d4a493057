import { type Awaitable, isPromise } from '../../support/index.ts';
import type { ComposedData, View } from '../environment.ts';
import { AsyncOutputBuffer } from './async-output-buffer.ts';
import type { Frame } from './frame.ts';
import { type RenderGenerator, runRenderGenerator } from './render-generator.ts';
import type { ViewInstance } from './view-instance.ts';

/** A view together with the layouts that it extends. They share their blocks and variables. */
export interface LayoutChain {
  /** The view first, then each layout as its `extends` tag runs. */
  readonly instances: ViewInstance[];
  /** The level of the variables that are set outside any loop, block or macro. */
  readonly level: number;
  /** While the view is being imported, the names that it has defined. */
  exports: Set<string> | undefined;
  /** The blocks that `has_block` has rendered, each with the frame of that call. */
  previews?: Map<string, { readonly frame: Frame; readonly html: Awaitable<string> }>;
}

/** Renders the view that a new frame was made for, inside its layouts. */
export function renderWithLayouts(frame: Frame): Awaitable<string> {
  return frame.job.environment.onRender && !frame.layoutChain.exports
    ? renderObserved(frame)
    : runRenderGenerator(frame, layoutSteps(frame));
}

/**
 * Renders with `onRender` calls.
 * A view is complete only when its layouts are, so all end together, last started first.
 */
function renderObserved(frame: Frame): Awaitable<string> {
  const endCallbacks: ((() => void) | undefined)[] = [];
  const start = (view: View) => endCallbacks.unshift(frame.job.environment.onRender?.(view));
  const end = () => {
    for (const onEnd of endCallbacks) onEnd?.();
  };
  let html: Awaitable<string> = '';
  try {
    html = runRenderGenerator(frame, layoutSteps(frame, start));
    return isPromise(html) ? html.finally(end) : html;
  } finally {
    if (!isPromise(html)) end();
  }
}

function* layoutSteps(frame: Frame, onStart?: (view: View) => void): RenderGenerator<Awaitable<string>> {
  const { environment, stacks } = frame.job;
  let pushes = '';
  const isImport = frame.layoutChain.exports !== undefined;
  while (true) {
    const { instance } = frame;
    frame.line = 1;
    onStart?.(instance.template.view);

    const composing = isImport ? undefined : environment.compose?.(instance.template.view, frame.fork());
    const composed = isPromise(composing) ? ((yield composing) as ComposedData | undefined) : composing;
    if (composed) {
      frame.addDefaults(composed.defaults);
      frame.override(composed.overrides);
    }

    const output = new AsyncOutputBuffer();
    output.text = pushes;
    yield* instance.program.root(frame, output);
    const text = output.finish();
    if (!instance.layout) return text;

    // A child view's output outside its blocks is dropped, but its stack pushes and failures still count.
    pushes = stacks.pushesIn(isPromise(text) ? ((yield text) as string) : text);
    frame.instance = instance.layout;
  }
}
