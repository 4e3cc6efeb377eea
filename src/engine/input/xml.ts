import { parseXml, XmlElement as ParsedElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { InputError } from './error.ts';
import { decodeText } from './text.ts';

const DEEPEST = 256;
const MOST_TAGS = 1_000_000;

export interface XmlElement {
  /** With its prefix, as in `xacro:macro`. */
  readonly name: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly children: readonly XmlElement[];
  /** The text that stands directly within it. */
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

/** Bad input at a place in a file other than the problem's own. */
export function faultAt({ file, line }: Pick<XmlElement, 'file' | 'line'>, reason: string): InputError {
  return new InputError([], `${file}, line ${line}: ${reason}`);
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function childOf(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((child) => child.name === name);
}

/** Every element of that name at any depth, in the file's order. */
export function descendantsOf(element: XmlElement, name: string): XmlElement[] {
  return element.children.flatMap((child) => [
    ...(child.name === name ? [child] : []),
    ...descendantsOf(child, name),
  ]);
}

/** Old exporters write comments and authors in a legacy code page, which must not cost the file. */
function textOf(source: string | Uint8Array): string {
  try {
    return decodeText(source);
  } catch {
    return new TextDecoder('latin1').decode(source as Uint8Array);
  }
}

/** Keeps only the line breaks of comments and the declaration: ROS's and MuJoCo's parsers let faults in them pass. */
function withoutRemarks(text: string): string {
  return text.replace(/<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<\?xml\s[^]*?(?:\?>|$)/g, (part) =>
    part.startsWith('<![') || !part.endsWith('>') ? part : part.replace(/[^\n]+/g, ''),
  );
}

/** The line of each offset, for offsets that come in rising order. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let next = text.indexOf('\n');
  return (offset) => {
    for (; next >= 0 && next < offset; line++) next = text.indexOf('\n', next + 1);
    return line;
  };
}

function countTags(text: string): number {
  let count = 0;
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) count++;
  return count;
}

/** A file's root element. Entities are never declared or expanded, and nothing outside the text is read. */
export function readXml(source: string | Uint8Array, file: string): XmlElement {
  const text = withoutRemarks(textOf(source).replace(/\r\n?/g, '\n'));
  const lineOf = lineCounter(text);
  const fault = (line: number, reason: string): InputError => faultAt({ file, line }, reason);
  const tooDeep = `elements are nested more than ${DEEPEST} deep.`;
  if (!text.trim()) throw fault(1, 'the file is empty.');
  const entity = text.indexOf('<!ENTITY');
  if (entity >= 0) throw fault(lineOf(entity), 'declared entities are not read. Write their text in place.');
  if (countTags(text) > MOST_TAGS) throw fault(1, `the file has more than ${MOST_TAGS} tags.`);

  const convert = (parsed: ParsedElement, depth: number): XmlElement => {
    const line = lineOf(parsed.start);
    if (depth > DEEPEST) throw fault(line, tooDeep);
    const children: XmlElement[] = [];
    let own = '';
    for (const node of parsed.children) {
      if (node instanceof ParsedElement) children.push(convert(node, depth + 1));
      else if (node instanceof XmlText) own += node.text;
    }
    return { name: parsed.name, attributes: parsed.attributes, children, text: own, file, line };
  };
  try {
    return convert(parseXml(text, { includeOffsets: true }).root as ParsedElement, 1);
  } catch (error) {
    if (error instanceof RangeError) throw fault(1, tooDeep);
    if (!(error instanceof XmlError)) throw error;
    throw fault(error.line, `this is not well-formed XML. ${error.message.replace(/ \(line \d+[^]*/, '')}.`);
  }
}
