import type { ViewInstance } from './view-instance.ts';

/**
 * One variable in an immutable linked list, innermost first. Holding the head keeps a snapshot of the variables
 * without copying them, which lets an include finish after its parent has continued.
 */
export class VariableBinding {
  readonly name: string;
  readonly value: unknown;
  readonly next: VariableBinding | undefined;
  /** The number of loops, blocks and includes that were open at its creation. It ends with the innermost one. */
  readonly level: number;
  /** A loop variable or macro parameter, which hides outer variables even while it is undefined. */
  readonly declared: boolean;
  /** For passed and composed data, the view that it was given to. */
  readonly owner: ViewInstance | undefined;

  constructor(
    name: string,
    value: unknown,
    next: VariableBinding | undefined,
    level = 0,
    declared = false,
    owner?: ViewInstance,
  ) {
    this.name = name;
    this.value = value;
    this.next = next;
    this.level = level;
    this.declared = declared;
    this.owner = owner;
  }

  /** A layout and its child share their variables, but the layout's data is hidden from the child's blocks. */
  isVisibleIn(instance: ViewInstance): boolean {
    return this.owner === undefined || instance.isWithin(this.owner);
  }
}

/** A list like `head` in which `target` has a new value. Only the part before `target` is copied. */
export function replaceBinding(head: VariableBinding, target: VariableBinding, value: unknown): VariableBinding {
  if (head === target) return new VariableBinding(head.name, value, head.next, head.level, head.declared);
  const rest = head.next && replaceBinding(head.next, target, value);
  return new VariableBinding(head.name, head.value, rest, head.level, head.declared, head.owner);
}
