export { type AssetOptions, Assets } from './assets.ts';
export type { Bundle } from './bundle.ts';
