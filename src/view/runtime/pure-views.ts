import type { Awaitable } from '../../support/index.ts';
import type { PureView } from '../environment.ts';
import type { Template } from '../template.ts';
import { ViewError } from '../view-error.ts';
import type { Frame } from './frame.ts';
import { renderWithLayouts } from './layouts.ts';

type Job = Frame['job'];

/** Renders an included view. If it is pure, the environment may give the HTML of an earlier render in its place. */
export function renderOrReuse(frame: Frame): Awaitable<string> {
  const { job, watcher, instance } = frame;
  const { environment, strict } = job;
  // A cached fragment must see what the view reads, and development mode must see its warnings.
  const view = environment.reuse && !watcher && !strict && asPureView(instance.template, job);
  if (!view) return renderWithLayouts(frame);

  const variables = new Map<string, unknown>();
  for (const name of Object.keys(environment.shared)) {
    if (view.names.has(name)) variables.set(name, environment.shared[name]);
  }
  for (const name of frame.ownNames()) if (view.names.has(name)) variables.set(name, frame.lookup(name));
  const render = () => renderWithLayouts(frame);
  return environment.reuse?.({ view, variables, scope: frame, render }) ?? render();
}

function asPureView(template: Template, job: Job): PureView | false {
  const { pureViews } = job.finder;
  const known = pureViews.get(template);
  if (known !== undefined) return known;
  // This is the answer for a view that leads back to itself.
  pureViews.set(template, false);
  const view = analyze(template, job);
  pureViews.set(template, view);
  return view;
}

function analyze(template: Template, job: Job): PureView | false {
  const program = loadIfValid(template);
  if (!program?.namesIfPure) return false;
  const views = new Set([template.view.name]);
  const names = new Set(program.namesIfPure);
  for (const reference of program.references) {
    if (reference.kind === 'view') {
      const found = job.finder.first(reference.names, template);
      const included = found && asPureView(found, job);
      if (!included) return false;
      for (const view of included.views) views.add(view);
      for (const name of included.names) names.add(name);
    } else if (!job.registry.isPure(reference.kind, reference.name)) return false;
  }
  return { views: [...views], names };
}

/** A broken view is an error only where it is rendered. */
function loadIfValid(template: Template) {
  try {
    return template.load();
  } catch (error) {
    if (error instanceof ViewError) return undefined;
    throw error;
  }
}
