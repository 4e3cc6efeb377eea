// The `${…}` and `$(…)` in a text.
import { Locator } from '../../files/locator.ts';
import { folderOf, isAbsolute, joinPath, nameOf, relativePath } from '../../files/paths.ts';
import type { InputError } from '../../input/error.ts';
import { listed, nearest, quoted, suggestion } from '../../input/suggest.ts';
import { faultAt, type XmlElement } from '../../input/xml.ts';
import { ArgumentError } from '../argument-error.ts';
import { BUILTINS, namespaceOf } from './builtins.ts';
import { parseExpression, type Expression } from './expression.ts';
import { Scope } from './scope.ts';
import {
  bounded,
  Budget,
  ExpressionError,
  literal,
  Namespace,
  toFloat,
  toText,
  type Callable,
  type Value,
} from './values.ts';

/** Expressions cannot wait for a file. One that needs it stops, and starts again once the file is read. */
class YamlWanted extends Error {
  constructor(readonly reference: string) {
    super();
  }
}

class ArgumentWanted extends Error {
  constructor(readonly argument: string) {
    super(`the argument ${quoted(argument)} has no value. ${cureFor(argument)}`);
  }
}

function cureFor(name: string): string {
  return `Give it in "robot": {"args": {${quoted(name)}: …}}, or to import as --arg ${name}=VALUE.`;
}

const DEEPEST = 100;

/** The index of the bracket that closes the one at `open`. */
function closing(text: string, open: number): number {
  const [opener, closer] = text[open] === '{' ? '{}' : '()';
  for (let at = open, depth = 0; at < text.length; at++) {
    depth += Number(text[at] === opener) - Number(text[at] === closer);
    if (!depth) return at;
  }
  throw new ExpressionError(`a closing ${closer} is missing.`);
}

export class Substituter {
  readonly budget = new Budget();
  /** What older xacro would see too: later definitions, and macros that another macro defined. */
  readonly outOfScope = new Scope();
  private readonly expressions = new Map<string, Expression>();
  private readonly yamls = new Map<string, Value>();
  private readonly xacro: Namespace;
  /** The file whose text is being read. */
  private file: string;
  private depth = 0;

  constructor(
    private readonly locator: Locator,
    private readonly rootFile: string,
    readonly args: Map<string, string>,
  ) {
    this.file = rootFile;
    const silent: Callable = () => '';
    this.xacro = namespaceOf({
      ...{ message: silent, warning: silent, error: silent, print_location: silent },
      load_yaml: ([reference = null]) => this.yaml(toText(reference)),
      abs_filename: ([name = null]) => this.fromRoot(toText(name)),
      dotify: ([dict = null]) => dict,
      arg: ([name = null]) => this.argument(toText(name)),
      tokenize: ([text = null]) =>
        toText(text)
          .split(/[,;\s]+/)
          .filter(Boolean),
      fatal: (words) => {
        throw new ExpressionError(words.map((word) => toText(word)).join(' '));
      },
    });
  }

  /** The path of a file that an element names: beside its own file, or else beside the robot's. */
  async find(reference: string, at: XmlElement): Promise<string | undefined> {
    return (await this.locator.find(reference, at.file)) ?? this.locator.find(reference, this.rootFile);
  }

  /** The references that a pattern stands for, with `*` in the file's name. */
  async matches(pattern: string, at: XmlElement): Promise<string[]> {
    const folder = pattern.slice(0, pattern.lastIndexOf('/') + 1);
    const parts = nameOf(pattern).split('*');
    const fits = (name: string): boolean => {
      let end = parts[0].length;
      const hasAll = parts
        .slice(1, -1)
        .every((part) => (end = name.indexOf(part, end) + part.length) >= part.length);
      return hasAll && name.startsWith(parts[0]) && name.slice(end).endsWith(parts[parts.length - 1]);
    };
    const names = await this.locator.namesIn(folder || '.', at.file);
    return names.filter((name) => !/[/*]/.test(name) && fits(name)).map((name) => folder + name);
  }

  /** The value of an element's text or attribute. A lone expression keeps its type. */
  valueIn(text: string, scope: Scope, at: XmlElement): Promise<Value> {
    return this.attempt(at, text, () => this.substitute(text, scope));
  }

  async attempt<T>(at: XmlElement, text: string, work: () => T): Promise<T> {
    for (;;) {
      try {
        [this.file, this.depth] = [at.file, 0];
        return work();
      } catch (error) {
        if (error instanceof ArgumentWanted)
          throw new ArgumentError(faultAt(at, error.message).message, error.argument);
        if (error instanceof YamlWanted) await this.readYaml(error.reference, at);
        // The stack may run out on a long chain of long expressions.
        else if (!(error instanceof ExpressionError || error instanceof RangeError)) throw error;
        else throw faultAt(at, text ? `in ${quoted(text)}, ${error.message}` : error.message);
      }
    }
  }

  substitute(text: string, scope: Scope): Value {
    this.budget.spend(1 + (text.length >> 4));
    if (++this.depth > DEEPEST)
      throw new ExpressionError('properties or substitutions are nested too deeply.');
    const parts: Value[] = [];
    const mark = /(?<!\$)(\$+)[{(]/g;
    let done = 0;
    for (let match; (match = mark.exec(text)); mark.lastIndex = done) {
      const open = match.index + match[1].length;
      if (match.index > done) parts.push(text.slice(done, match.index));
      // A doubled dollar sign stands for itself.
      const isEscaped = match[1].length > 1;
      done = (isEscaped ? open : closing(text, open)) + 1;
      const inner = isEscaped ? '' : toText(this.substitute(text.slice(open + 1, done - 1), scope));
      if (isEscaped) parts.push(match[0].slice(1));
      else parts.push(text[open] === '{' ? this.evaluate(inner, scope) : this.command(inner, scope));
    }
    if (done < text.length) parts.push(text.slice(done));
    this.depth--;
    return parts.length === 1
      ? parts[0]
      : parts.reduce((whole: string, part) => bounded(whole + toText(part)), '');
  }

  private evaluate(text: string, scope: Scope, extra?: Namespace): Value {
    const expression = this.expressions.get(text) ?? parseExpression(text, this.budget);
    this.expressions.set(text, expression);
    return expression((name) => {
      for (const value of [scope.property(name), extra?.find(name), BUILTINS.find(name)])
        if (value !== undefined) return value;
      if (name === 'xacro') return this.xacro;
      if (name === 'load_yaml') return this.xacro.find(name) as Value;
      const later = this.outOfScope.property(name);
      if (later !== undefined) return later;
      const known = scope.names(({ properties }) => properties);
      throw new ExpressionError(`there is no property ${quoted(name)}. ${suggestion(name, known)}`);
    });
  }

  private command(text: string, scope: Scope): Value {
    const [command, name = '', ...rest] = text.trim().split(/\s+/);
    switch (command) {
      // The environment is never read: arguments stand in for it.
      case 'env':
      case 'arg':
        return this.argument(name);
      // The package is looked for once the whole path is known.
      case 'find':
      case 'find-pkg-share':
        return `package://${name}`;
      case 'dirname':
        return this.fromRoot('.') || '.';
      case 'optenv':
        return this.args.get(name) ?? rest.join(' ');
      case 'eval': {
        const arg = (key: string): Value => literal(this.argument(key));
        const names = new Namespace((key) => {
          if (key === 'arg') return ([given = null]) => arg(toText(given));
          if (key === 'find') return ([given = null]) => `package://${toText(given)}`;
          return key === 'true' || key === 'false' ? literal(key) : this.args.has(key) ? arg(key) : undefined;
        });
        return toText(this.evaluate(text.trim().slice(command.length), scope, names));
      }
      default:
        throw new ExpressionError(
          `${quoted(command)} is not one of arg, find, dirname, env, optenv and eval.`,
        );
    }
  }

  private argument(name: string): string {
    const value = this.args.get(name);
    if (value !== undefined) return value;
    throw new ArgumentWanted(name);
  }

  private fromRoot(path: string): string {
    if (isAbsolute(path) || path.includes('://')) return path;
    return relativePath(folderOf(this.rootFile), joinPath(folderOf(this.file), path));
  }

  private yaml(reference: string): Value {
    const value = this.yamls.get(`${this.file}\n${reference}`);
    if (value === undefined) throw new YamlWanted(reference);
    return value;
  }

  private async readYaml(reference: string, at: XmlElement): Promise<void> {
    const path = await this.find(reference, at);
    const bytes = path !== undefined && (await this.locator.store.read(path));
    if (!bytes) throw await this.absence(reference, at);
    const { readYaml } = await import('./yaml.ts');
    await this.attempt(at, '', () => this.budget.spend(bytes.length >> 1));
    const constant = (text: string): number => toFloat(this.evaluate(text, new Scope()));
    this.yamls.set(`${at.file}\n${reference}`, readYaml(bytes, path, constant));
  }

  /** A file is often missing because the argument that picks its folder has the wrong value. */
  async absence(reference: string, at: XmlElement): Promise<InputError> {
    const fault = faultAt(at, Locator.absence(reference));
    const parts = reference.split('/');
    const first = reference.includes('://') ? 3 : 0;
    const [name, value = ''] =
      [...this.args].find(([, given]) => given && parts.includes(given, first)) ?? [];
    if (name === undefined) return fault;
    const index = parts.lastIndexOf(value);
    const choices: string[] = [];
    for (const entry of await this.locator.namesIn(parts.slice(0, index).join('/'), at.file)) {
      const choice = entry.replace(/\/$/, '');
      if (await this.find(parts.with(index, choice).join('/'), at)) choices.push(choice);
    }
    if (!choices.length) return fault;
    const reason = `there is no ${reference}, which the argument ${name} = ${quoted(value)} leads to. Choose from ${listed(choices)}.`;
    const likeliest = nearest(value, choices) ?? choices[0];
    return new ArgumentError(faultAt(at, `${reason} ${cureFor(name)}`).message, name, likeliest);
  }
}
