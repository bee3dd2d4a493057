import type { Program } from '../compiler/compiler.ts';
import type { Data } from '../environment.ts';
import type { Template } from '../template.ts';
import type { Frame } from './frame.ts';
import { requireName } from './values.ts';

const MAX_DEPTH = 100;

/** One use of a view: as the page, or by an `include`, `component`, `extends` or `import` tag. */
export class ViewInstance {
  readonly template: Template;
  readonly program: Program;
  /** The instance whose view tag loaded this one, and the line of that tag. */
  readonly parent: ViewInstance | undefined;
  readonly parentLine: number;
  readonly depth: number;
  /** Set once the view's `extends` tag has run. */
  layout: ViewInstance | undefined;
  /** For a component, all its arguments, whether or not they are props. */
  passed: Data | undefined;

  constructor(template: Template, requester?: Frame) {
    this.template = template;
    this.program = template.load(requester);
    this.parent = requester?.instance;
    this.parentLine = requester?.line ?? 0;
    this.depth = (this.parent?.depth ?? 0) + 1;
  }

  /** True for `other` itself and for whatever it includes or extends, at any depth. */
  isWithin(other: ViewInstance): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }
}

/** Opens the view that a tag names, by one name or a list of candidates, if it exists. */
export function findView(frame: Frame, subject: unknown): ViewInstance | undefined {
  const template = frame.job.finder.first(candidates(frame, subject), frame.instance.template);
  if (template && frame.instance.depth >= MAX_DEPTH) {
    const reason = `views are nested more than ${MAX_DEPTH} deep. Does "${template.view.name}" lead back to itself?`;
    throw frame.error('VIEW_TOO_DEEP', reason);
  }
  return template && new ViewInstance(template, frame);
}

export function requireView(frame: Frame, subject: unknown): ViewInstance {
  const instance = findView(frame, subject);
  if (instance) return instance;
  const reason = frame.job.finder.explainMissing(candidates(frame, subject), frame.instance.template);
  throw frame.error('VIEW_NOT_FOUND', reason);
}

function candidates(frame: Frame, subject: unknown): string[] {
  if (typeof subject === 'string') return [subject];
  return (Array.isArray(subject) ? subject : [subject]).map((candidate) => requireName(frame, 'view', candidate));
}
