import { SignedPlaceholders } from './signed-placeholders.ts';

type Placeholder = { kind: 'stack'; name: string };
type Push = { kind: 'push' | 'prepend'; name: string; html: string };
type Once = { kind: 'once'; id: string; html: string };
type Instruction = Placeholder | Push | Once;

/** Text in which only the `stack` placeholders are still unresolved. */
type Draft = (string | Placeholder)[];

/**
 * The `push`, `prepend`, `stack` and `once` tags each leave an instruction in the text, and a final pass runs them.
 * So they apply in document order, whichever partial finishes first, and cached text keeps its instructions.
 */
export class Stacks {
  readonly #placeholders: SignedPlaceholders<Instruction>;

  constructor(key: string) {
    this.#placeholders = new SignedPlaceholders(key);
  }

  write(instruction: Instruction): string {
    return this.#placeholders.write(instruction);
  }

  /** Only the pushes in `html`, for when the rest of it is not printed. */
  pushesIn(html: string): string {
    const kept = this.#placeholders.read(html).map((part) => {
      if (typeof part === 'string' || part.kind === 'stack') return '';
      return this.write(part.kind === 'once' ? { ...part, html: this.pushesIn(part.html) } : part);
    });
    return kept.join('');
  }

  /** Whether HTML has nothing but whitespace and pushes. */
  isBlank(html: string): boolean {
    return this.#placeholders.read(html).every((part) => {
      if (typeof part === 'string') return part.trim() === '';
      return part.kind === 'once' ? this.isBlank(part.html) : part.kind !== 'stack';
    });
  }

  resolve(html: string): string {
    const stacks = new Map<string, Draft[]>();
    const seen = new Set<string>();

    const gather = (text: string, draft: Draft): Draft => {
      for (const part of this.#placeholders.read(text)) {
        if (typeof part === 'string' || part.kind === 'stack') draft.push(part);
        else if (part.kind !== 'once') gather(part.html, addEntry(stacks, part));
        else if (!seen.has(part.id)) {
          seen.add(part.id);
          gather(part.html, draft);
        }
      }
      return draft;
    };
    return print(gather(html, []), stacks, []);
  }
}

function addEntry(stacks: Map<string, Draft[]>, { kind, name }: Push): Draft {
  const entry: Draft = [];
  const entries = stacks.get(name) ?? [];
  stacks.set(name, entries);
  if (kind === 'push') entries.push(entry);
  else entries.unshift(entry);
  return entry;
}

/** `open` lists the stacks being printed, so that a stack pushed into itself prints nothing there. */
function print(draft: Draft, stacks: Map<string, Draft[]>, open: readonly string[]): string {
  let html = '';
  for (const part of draft) {
    if (typeof part === 'string') html += part;
    else if (!open.includes(part.name))
      html += print(stacks.get(part.name)?.flat() ?? [], stacks, [...open, part.name]);
  }
  return html;
}
