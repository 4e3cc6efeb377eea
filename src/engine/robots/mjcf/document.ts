// An MJCF file with its includes in place, its defaults applied, and the compiler's settings.
import { Locator } from '../../files/locator.ts';
import { quoted, suggestion } from '../../input/suggest.ts';
import { childrenOf, faultAt, readXml, type XmlElement } from '../../input/xml.ts';
import { requiredText, textIn } from '../attributes.ts';

const MAIN = 'main';
const DEEPEST_INCLUDE = 32;
/** They share the defaults of `general`. */
const ACTUATORS = /^(motor|position|velocity|intvelocity|damper|cylinder|muscle|adhesion)$/;
const ORIENTATIONS = ['quat', 'axisangle', 'euler', 'xyaxes', 'zaxis'];

type Attributes = XmlElement['attributes'];

/** As in MuJoCo, a file may be included only once, which also rules out endless includes. */
export async function withIncludes(root: XmlElement, locator: Locator): Promise<XmlElement> {
  const seen = new Set([root.file]);
  const expand = async (owner: XmlElement, depth: number): Promise<XmlElement[]> => {
    const children: XmlElement[][] = [];
    for (const child of owner.children) {
      if (child.name === 'include') children.push(await include(child, depth + 1));
      else
        children.push([child.children.length ? { ...child, children: await expand(child, depth) } : child]);
    }
    return children.flat();
  };
  const include = async (element: XmlElement, depth: number): Promise<XmlElement[]> => {
    const reference = requiredText(element, 'file');
    const path = (await locator.find(reference, root.file)) ?? (await locator.find(reference, element.file));
    if (path === undefined) throw faultAt(element, Locator.absence(reference));
    if (seen.has(path)) throw faultAt(element, `${path} is included twice, or includes itself.`);
    if (depth > DEEPEST_INCLUDE)
      throw faultAt(element, `includes are nested more than ${DEEPEST_INCLUDE} deep.`);
    seen.add(path);
    return expand(readXml((await locator.store.read(path)) ?? '', path), depth);
  };
  return { ...root, children: await expand(root, 0) };
}

/** Later attributes win. A shorter `size` keeps the rest of the earlier one, and one orientation replaces another. */
function overlaid(under: Attributes = {}, over: Attributes): Attributes {
  const isTurned = ORIENTATIONS.some((key) => key in over);
  const kept = Object.entries(under).filter(([key]) => !(isTurned && ORIENTATIONS.includes(key)));
  const [earlier, later] = [under.size, over.size].map((size) => size?.trim().split(/\s+/));
  const size = earlier && later && { size: [...later, ...earlier.slice(later.length)].join(' ') };
  return { ...Object.fromEntries(kept), ...over, ...size };
}

export class MjcfDocument {
  /** All the `compiler` elements as one. */
  readonly compiler: XmlElement;
  /** Radians for each of the file's units of angle. */
  readonly angleUnit: number;
  private readonly classes = new Map<string, Map<string, Attributes>>([[MAIN, new Map()]]);

  constructor(readonly root: XmlElement) {
    const compilers = childrenOf(root, 'compiler');
    this.compiler = {
      ...(compilers[0] ?? root),
      attributes: Object.assign({}, ...compilers.map(({ attributes }) => attributes)),
    };
    this.angleUnit = textIn(this.compiler, 'angle') === 'radian' ? 1 : Math.PI / 180;
    if (textIn(this.compiler, 'coordinate') === 'global')
      throw faultAt(
        this.compiler,
        'global coordinates are not read. Open and save the file with MuJoCo 2.3.3.',
      );
    for (const element of childrenOf(root, 'default')) this.readClass(element, this.classes.get(MAIN));
  }

  /** The elements within all the sections of a name. */
  section(name: string): XmlElement[] {
    return childrenOf(this.root, name).flatMap(({ children }) => children);
  }

  /** An element with the attributes of its class, or else of the class that it inherits. */
  withDefaults(element: XmlElement, inherited = MAIN, kind = element.name): XmlElement {
    const name = textIn(element, 'class') ?? inherited;
    const defaults = this.classes.get(name);
    if (!defaults)
      throw faultAt(
        element,
        `there is no class ${quoted(name)}. ${suggestion(name, [...this.classes.keys()])}`,
      );
    return { ...element, attributes: overlaid(defaults.get(kind), element.attributes) };
  }

  private readClass(element: XmlElement, defaults = new Map<string, Attributes>()): void {
    this.classes.set(textIn(element, 'class') ?? MAIN, defaults);
    for (const { name, attributes } of element.children) {
      const kind = ACTUATORS.test(name) ? 'general' : name;
      if (name !== 'default') defaults.set(kind, overlaid(defaults.get(kind), attributes));
    }
    for (const inner of childrenOf(element, 'default')) {
      requiredText(inner, 'class');
      this.readClass(inner, new Map(defaults));
    }
  }
}
