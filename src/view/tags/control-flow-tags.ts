// These tags compile to statements in place. Any other tag's body is a function of its own.

export const BRANCH_TAGS = ['If', 'IfAsync', 'Switch', 'Conditional'];
export const LOOP_TAGS = ['For', 'AsyncEach', 'AsyncAll'];

/** A pseudo tag that encloses a loop's body, but not its `else` branch. */
export const LOOP_BODY = 'LoopBody';

export const CONTROL_FLOW_TAGS = [...BRANCH_TAGS, ...LOOP_TAGS, LOOP_BODY];
