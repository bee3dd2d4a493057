export { type AssetOptions, Assets } from './assets.ts';
export { type Encoding, isHeld, preferredEncoding } from './negotiation.ts';
