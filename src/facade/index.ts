export { decode, encode } from './codec.ts';
export { Comment, isPost, Post, Term, User } from './entities.ts';
export { type Facade, isTag } from './facade.ts';
export { Page, READS_ADDRESS } from './page.ts';
export { prefetch } from './prefetch.ts';
