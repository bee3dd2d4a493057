// These tags compile to statements in place. Any other tag's body is a function of its own.

export const BRANCHES = ['If', 'IfAsync', 'Switch', 'Conditional'];
export const LOOPS = ['For', 'AsyncEach', 'AsyncAll'];

/** Stands among the tags around a loop's body, and not around its `else`. */
export const LOOP_BODY = 'LoopBody';

export const INLINE = [...BRANCHES, ...LOOPS, LOOP_BODY];
