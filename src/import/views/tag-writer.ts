import { findSvg } from '../expressions/assets.ts';
import { type Code, isIdentifier, operand, PRECEDENCE } from '../expressions/code.ts';
import { blockName, type NunjucksTranslator } from '../expressions/to-nunjucks.ts';
import { type PhpNode, stringOf, Unconvertible, unconvertibleReason, walk } from '../php-ast.ts';
import { viewPortComment } from '../port-comments.ts';
import { toCamelCase } from '../sage-theme.ts';

/** What a view's tags need to know about the other views. */
export interface OtherViewsInfo {
  /** Whether this view extends another, or is extended. Blocks work nowhere else. */
  hasBlocks: boolean;
  /** The props of the component with this view name. */
  propsOf(view: string): string[];
}

const tag = (...words: (string | false | undefined)[]) => `{% ${words.filter(Boolean).join(' ')} %}`;

/** Writes the tags that Blade's directives and `<x-…>` elements have become. */
export class TagWriter {
  readonly #to: NunjucksTranslator;
  readonly #facts: OtherViewsInfo;
  /** For each open block, component and slot, what closes it. */
  readonly #closings: string[] = [];

  constructor(to: NunjucksTranslator, facts: OtherViewsInfo) {
    this.#to = to;
    this.#facts = facts;
  }

  write([kind, ...args]: PhpNode[]): string {
    const word = stringOf(kind) ?? '';
    const [first, second] = args as [PhpNode, PhpNode | undefined];
    const code = (node: PhpNode) => this.#to.translate(node).text;
    switch (word) {
      case 'endblock':
      case 'show':
      case 'endcomponent':
      case 'endslot':
        return this.#closings.pop() ?? '';
      case 'section':
      case 'block':
        return this.#open(() => [tag('block', this.#blockName(first)), tag('endblock')]);
      case 'component':
        return this.#open(() => this.#component(stringOf(first) ?? '', second?.items ?? []));
      case 'componentView':
        return this.#open(() =>
          this.#component(stringOf(first)?.replace(/^components[./]/, '') ?? '', second?.items ?? []),
        );
      case 'slot':
        return this.#open(() => this.#slot(first));
      case 'super':
        return '{{ super() }}';
      case 'extends':
        return this.#variables(second) + tag('extends', this.#viewName(first));
      case 'include':
      case 'includeIf':
        return tag(
          'include',
          word === 'include' ? this.#viewName(first) : code(first),
          second && `with ${code(second)}`,
          word === 'includeIf' && 'ignore missing',
        );
      case 'props':
        return this.#props(first);
      default:
        return tag(word, args.length > 0 && code(first) + (second ? `, once=${code(second)}` : ''));
    }
  }

  /** If the opening cannot be converted, its body is kept and not printed. */
  #open(convert: () => [opening: string, closing: string]): string {
    try {
      const [opening, closing] = convert();
      this.#closings.push(closing);
      return opening;
    } catch (error) {
      this.#closings.push(tag('endif'));
      return viewPortComment(unconvertibleReason(error), 'what follows is not printed') + tag('if false');
    }
  }

  #slot(name: PhpNode | undefined): [string, string] {
    // Outside a component that could be converted, a slot tag would not compile.
    if (!name || !this.#closings.includes(tag('endcomponent')) || this.#closings.at(-1) === tag('endif'))
      throw new Unconvertible('this slot has no component');
    const literal = stringOf(name);
    return [
      tag(
        'slot',
        (literal ? this.#to.text(literal.includes('-') ? toCamelCase(literal) : literal) : this.#to.translate(name))
          .text,
      ),
      tag('endslot'),
    ];
  }

  #blockName(node: PhpNode): string {
    const name = stringOf(node);
    if (!name) throw new Unconvertible("a section's name must be written out");
    if (!this.#facts.hasBlocks) throw new Unconvertible(`the section ${name} is in an included view, so use a stack`);
    return blockName(name);
  }

  #viewName(node: PhpNode): string {
    const to = this.#to;
    const name = stringOf(node);
    if (name !== undefined) {
      const [found] = to.theme.viewsFor(name);
      if (!found) throw new Unconvertible(`the theme has no view ${name}`);
      return to.text(found).text;
    }
    const start = node.kind === 'bin' || node.kind === 'encapsed' ? [...walk(node)].map(stringOf).find(Boolean) : '';
    const fallbacks = start?.endsWith('-') ? to.theme.viewsFor(start).map((one) => to.text(one).text) : [];
    const { text } = to.translate(node);
    return fallbacks.length > 0 ? `[${[text, ...fallbacks].join(', ')}]` : text;
  }

  #variables(data: PhpNode | undefined): string {
    if (data && !data.items?.every(({ key }) => isIdentifier(stringOf(key) ?? '')))
      throw new Unconvertible("a layout's data must be written out");
    return (data?.items ?? [])
      .map(({ key, value }) => `${tag('set', stringOf(key), '=', this.#to.translate(value as PhpNode).text)}\n`)
      .join('');
  }

  #props(list: PhpNode): string {
    if (list.kind !== 'array') throw new Unconvertible('props must be written out');
    const props = list.items.map(({ key, value }) => {
      const name = this.#to.variable(toPropName(stringOf(key ?? (value as PhpNode)) ?? '')).text;
      return key && (value as PhpNode).kind !== 'nullkeyword'
        ? `${name}=${this.#to.translate(value as PhpNode).text}`
        : name;
    });
    return props.length > 0 ? tag('props', props.join(', ')) : '';
  }

  #component(name: string, items: PhpNode[]): [string, string] {
    const to = this.#to;
    const { views, publicFiles } = to.theme;
    const isDynamic = name === 'dynamic-component';
    const chooser = isDynamic ? items.find(({ key }) => stringOf(key) === 'component') : undefined;
    const candidates = [name, `${name}.index`, `${name}.${name.split('.').at(-1)}`];
    const found = candidates.find((one) => views.has(`components.${one}`));
    const svg = !found && findSvg(name, publicFiles);
    if (svg)
      return [`{{ ${to.asset('svg', [to.text(svg), ...(items.length > 0 ? [to.array(items)] : [])]).text} }}`, ''];
    if (!found && !chooser) throw new Unconvertible(`the theme has no view for the component <x-${name}>`);

    const props = found ? this.#facts.propsOf(`components.${found}`) : [];
    const [bags, keywords, others]: [string[], string[], [string, Code][]] = [[], [], []];
    for (const item of items.filter((one) => one !== chooser)) {
      const written = stringOf(item.key) ?? '';
      const key = props.includes(toPropName(written)) ? to.variable(toPropName(written)).text : written;
      const value = to.translate(item.value as PhpNode);
      if (!item.key) bags.push(value.text);
      else if (isIdentifier(key) && to.variable(key).text === key)
        keywords.push(`${key}=${operand(value, PRECEDENCE.conditional)}`);
      else others.push([key, value]);
    }
    const subject = chooser ? to.translate(chooser.value as PhpNode) : to.text(found?.replace(/\.index$/, '') ?? '');
    const all = [subject.text, ...bags, ...(others.length > 0 ? [to.dictionary(others).text] : []), ...keywords];
    return [tag('component', all.join(', ')), tag('endcomponent')];
  }
}

/** Blade gives the attribute `show-image` to the prop `showImage`. */
export function toPropName(attribute: string): string {
  return attribute.includes('-') ? toCamelCase(attribute) : attribute;
}
