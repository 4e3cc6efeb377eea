import type { Locator } from '../../files/locator.ts';
import { quoted, suggestion } from '../../input/suggest.ts';
import { faultAt, readXml, type XmlElement } from '../../input/xml.ts';
import { definitionsIn, isBareDirective } from './legacy.ts';
import { Scope } from './scope.ts';
import { Substituter } from './substitution.ts';
import { isTrue, literal, Namespace, toText, type Value } from './values.ts';

const PREFIX = 'xacro:';
/** Of elements, macro calls and includes within each other. Loops are written as macros that call themselves. */
const DEEPEST = 1000;
const DEEPEST_INCLUDE = 64;
/** An element's share of the budget, against 1 for a step of an expression. */
const ELEMENT_COST = 8;
/** A name, then perhaps `:=` or `=` with `^` (the caller's value), `^|` and a default. */
const PARAMETER = /([^\s:=]+)(?:\s*:?=(\^\|?)?((?:\$\{[^}]*\}|\$\([^)]*\)|'[^']*'|"[^"]*"|[^\s'"])*))?/g;

/** Where elements are being expanded, and into what. */
interface Site {
  readonly scope: Scope;
  /** The tag that they will stand in. */
  readonly parent: string;
  readonly depth: number;
  readonly includes: readonly string[];
  readonly children: XmlElement[];
  readonly attributes: Record<string, string>;
}

class Expander {
  private readonly documents = new Map<string, XmlElement>();
  private readonly sizes = new Map<readonly XmlElement[], number>();

  constructor(
    private readonly locator: Locator,
    private readonly substituter: Substituter,
  ) {}

  async element(source: XmlElement, outer: Site, isRoot = false): Promise<XmlElement> {
    const site: Site = { ...outer, parent: source.name, children: [], attributes: Object.create(null) };
    // The root's name may use arguments that are declared within it.
    if (isRoot) await this.document(source, site);
    for (const [key, text = ''] of Object.entries(source.attributes))
      if (!key.startsWith(PREFIX)) site.attributes[key] = await this.text(text, source, site);
    if (!isRoot) await this.expand(source.children, site);
    const text = await this.text(source.text.trim(), source, site);
    return { ...source, attributes: site.attributes, children: site.children, text };
  }

  private document(root: XmlElement, site: Site): Promise<void> {
    const { properties, macros } = this.substituter.outOfScope;
    for (const element of definitionsIn(root)) {
      const { name = '', value } = element.attributes;
      if (element.name.endsWith('macro')) macros.set(name, element);
      else if (value !== undefined) properties.set(name, this.lazy(value, site.scope));
    }
    return this.expand(root.children, site);
  }

  /** The text of a macro or condition is of no use to a robot, but may call `xacro.fatal`. */
  private async body(owner: XmlElement, site: Site): Promise<void> {
    await this.expand(owner.children, site);
    await this.text(owner.text.trim(), owner, site);
  }

  private lazy(text: string, scope: Scope): { evaluate(): Value } {
    return { evaluate: () => literal(this.substituter.substitute(text, scope)) };
  }

  private async expand(elements: readonly XmlElement[], outer: Site): Promise<void> {
    const site = { ...outer, depth: outer.depth + 1 };
    for (const element of elements) {
      await this.spend(element, 1);
      if (site.depth > DEEPEST) throw faultAt(element, 'macros call each other without end.');
      if (element.name.startsWith(PREFIX) || isBareDirective(element, site.parent, site.scope))
        await this.directive(element, site);
      else site.children.push(await this.element(element, site));
    }
  }

  private spend(at: XmlElement, elements: number): Promise<void> {
    return this.substituter.attempt(at, '', () => this.substituter.budget.spend(ELEMENT_COST * elements));
  }

  private text(text: string, at: XmlElement, { scope }: Site): string | Promise<string> {
    if (!text.includes('$')) return text;
    return this.substituter.attempt(at, text, () => toText(this.substituter.substitute(text, scope)));
  }

  private required(element: XmlElement, key: string): string {
    const text = element.attributes[key];
    if (text === undefined) throw faultAt(element, `<${element.name}> needs the attribute "${key}".`);
    return text;
  }

  private async holds(text: string, at: XmlElement, { scope }: Site): Promise<boolean> {
    const value = literal(await this.substituter.valueIn(text, scope, at));
    if (typeof value !== 'string') return isTrue(value);
    throw faultAt(at, `${quoted(text)} must be true or false, and is ${quoted(value)}.`);
  }

  private async directive(element: XmlElement, site: Site): Promise<void> {
    const kind = element.name.replace(PREFIX, '');
    const given = (key: string): string | Promise<string> =>
      this.text(this.required(element, key), element, site);
    const { args } = this.substituter;
    switch (kind) {
      case 'property':
        return this.property(await given('name'), element, site);
      case 'macro':
        for (const { macros } of [site.scope, this.substituter.outOfScope])
          macros.set(this.required(element, 'name').replace(PREFIX, ''), element);
        return;
      case 'arg': {
        const name = this.required(element, 'name');
        if (!args.has(name) && 'default' in element.attributes) args.set(name, await given('default'));
        return;
      }
      case 'if':
      case 'unless': {
        const holds = await this.holds(this.required(element, 'value'), element, site);
        return holds === (kind === 'if') ? this.body(element, site) : undefined;
      }
      case 'include':
        return this.include(await given('filename'), element, site);
      case 'insert_block':
        return this.insert(await given('name'), element, site);
      case 'element':
        return void site.children.push(
          await this.element({ ...element, name: await given('xacro:name') }, site),
        );
      case 'attribute':
        return void (site.attributes[await given('name')] = await given('value'));
      case 'call': {
        const attributes = Object.fromEntries(
          Object.entries(element.attributes).filter(([key]) => key !== 'macro'),
        );
        return this.call(await given('macro'), { ...element, attributes }, site);
      }
      default:
        return this.call(kind, element, site);
    }
  }

  private async property(name: string, element: XmlElement, site: Site): Promise<void> {
    const { scope } = site;
    const { value, default: fallback, scope: reach, lazy_eval: lazy, remove } = element.attributes;
    const target = reach === 'global' ? scope.chain.at(-1) : reach === 'parent' ? scope.caller : scope;
    const { properties, blocks } = target ?? scope;
    const text = value ?? fallback;
    if (remove && (await this.holds(remove, element, site))) properties.delete(name);
    else if (text === undefined) blocks.set(name, { elements: element.children, expanded: false });
    else if (value === undefined && scope.find((owner) => owner.properties, name)) return;
    else if (reach || (lazy && !(await this.holds(lazy, element, site))))
      properties.set(name, { value: literal(await this.substituter.valueIn(text, scope, element)) });
    else properties.set(name, this.lazy(text, scope));
  }

  private async insert(name: string, element: XmlElement, site: Site): Promise<void> {
    const block = site.scope.find(({ blocks }) => blocks, name);
    if (!block) {
      const known = site.scope.names(({ blocks }) => blocks);
      throw faultAt(element, `there is no block ${quoted(name)}. ${suggestion(name, known)}`);
    }
    if (!block.expanded) return this.expand(block.elements, site);
    await this.spend(element, this.sizeOf(block.elements));
    for (const child of block.elements) site.children.push(child);
  }

  /** A block is shared and not copied, but whoever reads the outcome goes through it each time. */
  private sizeOf(elements: readonly XmlElement[]): number {
    const size =
      this.sizes.get(elements) ?? elements.reduce((sum, { children }) => sum + 1 + this.sizeOf(children), 0);
    this.sizes.set(elements, size);
    return size;
  }

  private async include(reference: string, element: XmlElement, site: Site): Promise<void> {
    const { ns, optional } = element.attributes;
    if (reference.includes('*')) {
      for (const match of await this.substituter.matches(reference, element))
        await this.include(match, element, site);
      return;
    }
    const path = await this.substituter.find(reference, element);
    if (path === undefined) {
      if (optional && (await this.holds(optional, element, site))) return;
      throw await this.substituter.absence(reference, element);
    }
    if (site.includes.length > DEEPEST_INCLUDE)
      throw faultAt(element, `${path} includes itself without end.`);
    const root = this.documents.get(path) ?? readXml((await this.locator.store.read(path)) ?? '', path);
    this.documents.set(path, root);
    // Prefixes are declared on the root, and tell whose tags the file has.
    for (const [key, text = ''] of Object.entries(root.attributes))
      if (key.startsWith('xmlns:')) site.attributes[key] ??= text;
    const scope = ns ? new Scope(site.scope) : site.scope;
    if (ns) {
      const name = await this.text(ns, element, site);
      site.scope.namespaces.set(name, scope);
      site.scope.properties.set(name, { value: new Namespace((key) => scope.property(key)) });
    }
    return this.document(root, { ...site, scope, includes: [...site.includes, path] });
  }

  private async call(name: string, element: XmlElement, site: Site): Promise<void> {
    const spaces = name.split('.');
    const last = spaces.pop() as string;
    const home = spaces.reduce<Scope | undefined>(
      (scope, space) => scope?.find(({ namespaces }) => namespaces, space),
      site.scope,
    );
    const macro = home?.find(({ macros }) => macros, last) ?? this.substituter.outOfScope.macros.get(name);
    if (!home || !macro) {
      const known = site.scope.names(({ macros }) => macros);
      throw faultAt(element, `there is no macro ${quoted(name)}. ${suggestion(name, known)}`);
    }
    const scope = new Scope(site.scope, home === site.scope ? undefined : home);
    await this.bind(macro, element, scope, site);
    return this.body(macro, { ...site, scope });
  }

  private async bind(macro: XmlElement, element: XmlElement, scope: Scope, site: Site): Promise<void> {
    const { substituter } = this;
    const parameters = [...(macro.attributes.params ?? '').matchAll(PARAMETER)];
    const names = parameters.map(([, name]) => name);
    await this.spend(element, names.length >> 2);
    const stray = Object.keys(element.attributes).find(
      (key) => !names.includes(key) && !key.startsWith('xmlns:'),
    );
    if (stray)
      throw faultAt(
        element,
        `<${element.name}> has no parameter ${quoted(stray)}. ${suggestion(stray, names)}`,
      );
    const blocks: XmlElement[] = [];
    await this.expand(element.children, { ...site, children: blocks, attributes: Object.create(null) });
    for (const [, name, forwards, fallback] of parameters) {
      if (name.startsWith('*')) {
        const block = blocks.shift();
        if (!block)
          throw faultAt(element, `<${element.name}> needs an element within it for ${quoted(name)}.`);
        scope.blocks.set(name.replace(/^\*+/, ''), {
          elements: name[1] === '*' ? block.children : [block],
          expanded: true,
        });
        continue;
      }
      const given = element.attributes[name];
      const text = given ?? (forwards === '^' ? undefined : fallback?.replace(/^"(.*)"$/s, "'$1'"));
      const value = await substituter.attempt(element, text ?? '', (): Value | undefined => {
        const inherited = forwards && given === undefined ? site.scope.property(name) : undefined;
        return inherited !== undefined || text === undefined
          ? inherited
          : literal(substituter.substitute(text, site.scope));
      });
      if (value === undefined)
        throw faultAt(element, `<${element.name}> needs the parameter ${quoted(name)}.`);
      scope.properties.set(name, { value });
    }
  }
}

/** The document that ROS's xacro would make. Each element keeps the file and line that it was written on. */
export function expandXacro(
  root: XmlElement,
  locator: Locator,
  args: Readonly<Record<string, string | number | boolean>> = {},
): Promise<XmlElement> {
  const texts = new Map(Object.entries(args).map(([name, value]) => [name, String(value)]));
  const expander = new Expander(locator, new Substituter(locator, root.file, texts));
  const site = {
    scope: new Scope(),
    parent: '',
    depth: 0,
    includes: [root.file],
    children: [],
    attributes: {},
  };
  return expander.element(root, site, true);
}
