/** The cached record behind an entity. An enumerable symbol, so that `{ ...post, extra }` is still that post. */
export const ENTITY_RECORD = Symbol('record');
