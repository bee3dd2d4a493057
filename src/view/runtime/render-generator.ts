import { type Awaitable, isPromise } from '../../support/index.ts';
import { AsyncOutputBuffer } from './async-output-buffer.ts';
import type { Frame } from './frame.ts';

/**
 * A generator that yields each promise it must wait for. Templates compile to generators, not async functions,
 * because an async function creates a promise even when nothing in it waits.
 */
export type RenderGenerator<Result = void> = Generator<Promise<unknown>, Result, unknown>;

/** Compiled template code: a view, a block, a macro, or the inside of a tag. */
export type CompiledBody = (frame: Frame, output: AsyncOutputBuffer, argument?: unknown) => RenderGenerator;

/** Runs steps synchronously until one yields a promise. A failure is reported at the frame's current line. */
export function runRenderGenerator<T>(frame: Frame, steps: RenderGenerator<Awaitable<T>>): Awaitable<T> {
  try {
    const step = steps.next();
    return step.done ? step.value : resume(frame, steps, step.value);
  } catch (error) {
    throw frame.toViewError(error);
  }
}

/** Runs a body in the given frame with a new output, and returns its text. */
export function renderBody(frame: Frame, body: CompiledBody, argument?: unknown): Awaitable<string> {
  const output = new AsyncOutputBuffer();
  const running = runRenderGenerator(frame, body(frame, output, argument));
  return isPromise(running) ? running.then(() => output.finish()) : output.finish();
}

/** Renders the body of a view tag, which can read the outer variables but not change them. */
export function renderNested(parent: Frame, body: CompiledBody, argument?: unknown): Awaitable<string> {
  return renderBody(parent.enterNested(parent), body, argument);
}

/** Runs steps in a copy of the frame, so that the parent can continue while they wait. */
export function runConcurrently(
  parent: Frame,
  steps: (frame: Frame) => RenderGenerator<Awaitable<string>>,
): Awaitable<string> {
  const frame = parent.fork();
  return runRenderGenerator(frame, steps(frame));
}

async function resume<T>(frame: Frame, steps: RenderGenerator<Awaitable<T>>, pending: Promise<unknown>): Promise<T> {
  try {
    let step: IteratorResult<Promise<unknown>, Awaitable<T>> = { value: pending };
    while (!step.done) {
      const value: unknown = await step.value;
      if (frame.job.failure) throw frame.job.failure;
      step = steps.next(value);
    }
    return step.value;
  } catch (error) {
    throw frame.toViewError(error);
  }
}
