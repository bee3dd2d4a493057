export { adjacentCalls, loopCalls } from './loop.ts';
export { mainQueryCalls } from './main-query.ts';
export { pageCalls } from './page.ts';
export { postCalls } from './posts.ts';
export { siteCalls } from './site.ts';
export { termCalls } from './terms.ts';
export { dateCalls, textCalls } from './text.ts';
