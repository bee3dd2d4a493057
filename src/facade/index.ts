export { Comment, isPost, isTerm, Post, Term, User } from './entities.ts';
export { type Facade, isTag, TAG_NAMES } from './facade.ts';
export { Page, READS_ADDRESS, type Refused, type Sourced } from './page-context.ts';
export { revive, serialize } from './serialize.ts';
