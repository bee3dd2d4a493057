import { type Data, LazyValue } from '../view/index.ts';
import { Composer } from './composer.ts';

const NOT_VARIABLES = ['constructor', 'with', 'override'];

/** A composer's public fields, getters and methods as variables. */
export function publicMembersOf(composer: Composer): Data {
  const members: Data = {};
  for (let level = composer; level !== Composer.prototype; level = Object.getPrototypeOf(level)) {
    for (const name of Object.getOwnPropertyNames(level)) {
      if (Object.hasOwn(members, name) || NOT_VARIABLES.includes(name)) continue;
      const { value, get } = Object.getOwnPropertyDescriptor(level, name) ?? {};
      const compute = get ?? value;
      members[name] = typeof compute === 'function' ? new LazyValue(compute.bind(composer)) : value;
    }
  }
  return members;
}
