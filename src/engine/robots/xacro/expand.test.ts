import { describe, expect, it } from 'vitest';
import { CRANE, ROBOT_FILES, robotIn, storeOf } from '../../../testing/robots.ts';
import { Locator } from '../../files/locator.ts';
import { readXml } from '../../input/xml.ts';
import { expandXacro } from './expand.ts';

const robot = (xml) => `<robot>${xml}</robot>`;
const property = (name, value, more = '') => `<xacro:property name="${name}" value="${value}" ${more}/>`;
const macro = (name, params, body) => `<xacro:macro name="${name}" params="${params}">${body}</xacro:macro>`;

function textOf({ name, attributes, children }) {
  return `${[name, ...Object.values(attributes)].join(' ')}${children.length ? `(${children.map(textOf)})` : ''}`;
}

/** Each element as its name, its attributes' values, and its children in brackets. */
async function expand(xml, files = {}, args) {
  const { children } = await expandXacro(readXml(robot(xml), 'r.xacro'), new Locator(storeOf(files)), args);
  return children.map(textOf).join();
}

it('makes the joints of the URDF that it stands for', async () => {
  const xacro = { file: `${CRANE.file}.xacro` };
  const jointsOf = async (files) =>
    (await robotIn(ROBOT_FILES, files)).joints.map((joint) => ({ ...joint, forces: joint.forces.torque }));
  expect(await jointsOf(xacro)).toEqual(await jointsOf(CRANE));
  expect(await jointsOf({ ...xacro, args: { claws: false } })).toHaveLength(3);
});

// The right sides are what Python 3 prints.
it.each([
  ['1/2, 7//2, -7//2, -7%3, 7.5//2', '[0.5, 3, -4, 2, 3.0]'],
  ['-2**2, 2**-1, 2**3**2, 4/2, 1e-5, 1e16', '[-4, 0.5, 512, 2.0, 1e-05, 1e+16]'],
  ['round(2.5), round(3.14159, 2), int(-2.7), float("3"), abs(-3)', '[2, 3.14, -2, 3.0, 3]'],
  ['radians(180) == pi, math.floor(2.5), atan2(0, -1)', '[True, 2, 3.141592653589793]'],
  ['0 or "b", 1 and 0, not [], 3 > 2 > 1, "a" not in "abc"', "['b', 0, True, True, False]"],
  ['"a b c".split()[::-1], "%02d" % 3, "_".join(["a", "b"]).upper()', "[['c', 'b', 'a'], '03', 'A_B']"],
  ['[2 * x for x in range(4) if x % 2], dict(a=1)["a"], divmod(7, 2)', '[[2, 6], 1, [3, 1]]'],
  ['isinstance("a", str), isinstance(1, (float, list)), type(1.0) == float', '[True, False, True]'],
  ['"yes" if 1 == 1.0 else 1/0', 'yes'],
])('evaluates %s', async (expression, printed) => {
  expect(await expand(`<a b='\${${expression}}'/>`)).toBe(`a ${printed}`);
});

it.each([
  ['lazy properties', `${property('a', '${b + 1}')}${property('b', '2')}<x v="\${a}"/>`, 'x 3'],
  [
    'defaults of properties',
    `${property('a', '1')}<xacro:property name="a" default="2"/><x v="\${a}"/>`,
    'x 1',
  ],
  ['escaped dollars', '<x v="$${a} $$(b) $c"/>', 'x ${a} $(b) $c'],
  [
    'forwarded parameters',
    `${property('a', '1')}${macro('m', 'a:=^ b:=^|2', '<x v="${a + b}"/>')}<xacro:m/>`,
    'x 3',
  ],
  [
    'the parent’s scope',
    `${macro('m', '', property('a', '5', 'scope="parent"'))}<xacro:m/><x v="\${a}"/>`,
    'x 5',
  ],
  [
    'blocks',
    `${macro('m', '*one **many', '<xacro:insert_block name="many"/><xacro:insert_block name="one"/>')}<xacro:m><a/><b><c/><d/></b></xacro:m>`,
    'c,d,a',
  ],
  [
    'loops',
    `${macro('m', 'n', '<xacro:if value="${n}"><x v="${n}"/><xacro:m n="${n - 1}"/></xacro:if>')}<xacro:m n="2"/>`,
    'x 2,x 1',
  ],
  [
    'computed names',
    `${macro('m1', '', '<xacro:element xacro:name="y"><xacro:attribute name="k" value="2"/></xacro:element>')}<xacro:call macro="m\${1}"/>`,
    'y 2',
  ],
  ['optional includes', '<xacro:include filename="none.xacro" optional="true"/><x/>', 'x'],
])('knows %s', async (_, xml, expected) => {
  expect(await expand(xml)).toBe(expected);
});

it('takes arguments, which also stand in for the environment', async () => {
  const xml = '<xacro:arg name="a" default="1"/><x v="$(arg a) $(optenv B none) $(eval a + 1)"/>';
  expect([await expand(xml), await expand(xml, {}, { a: 4, B: 'lidar' })]).toEqual([
    'x 1 none 2',
    'x 4 lidar 5',
  ]);
});

it('includes under a namespace, and by a pattern', async () => {
  const files = {
    'p/b.xacro': robot(`${property('a', '7')}<b/>`),
    'p/a.xacro': robot('<a/>'),
    'p/c.xml': robot('<c/>'),
  };
  expect(await expand('<xacro:include filename="p/b.xacro" ns="n"/><x v="${n.a}"/>', files)).toBe('b,x 7');
  expect(await expand('<xacro:include filename="p/*.xacro"/>', files)).toBe('a,b');
});

it('loads YAML with units, merges and truth words', async () => {
  const files = { 'c.yaml': 'base: &b {turn: !degrees 90, y: on}\narm: {<<: *b, list: [1, 2.0]}' };
  const xml = `${property('c', "${load_yaml('c.yaml')}")}<x v="\${c.arm.turn / pi} \${c['arm']['y']} \${c.arm.list}"/>`;
  expect(await expand(xml, files)).toBe('x 0.5 True [1, 2.0]');
});

describe('an older file', () => {
  it('may leave out the prefix, except within other tools’ tags', async () => {
    const xml =
      '<property name="a" value="2"/><macro name="m"><x v="${a}"/></macro><m/><gazebo><m/><include filename="f"/></gazebo>';
    expect(await expand(xml)).toBe('x 2,gazebo(m,include f)');
  });

  it('does not turn a tag into a call of the macro that is named after it', async () => {
    expect(await expand(`${macro('limit', '', '<limit v="1"/>')}<joint><xacro:limit/><limit/></joint>`)).toBe(
      'joint(limit 1,limit)',
    );
  });

  it('may use a property or macro before it defines it', async () => {
    expect(await expand(`<xacro:m v="\${a}"/>${macro('m', 'v', '<x v="${v}"/>')}${property('a', '3')}`)).toBe(
      'x 3',
    );
  });
});

const doubling = (step) => Array.from({ length: 40 }, (_, i) => step(i)).join('');

it.each([
  ['\n<x v="${lenght}"/>' + property('length', '1'), /^r.xacro, line 2: .*no property "lenght"/],
  ['<x v="$(arg side)"/>', /the argument "side" has no value.*--arg side=VALUE/],
  [`${macro('m', 'size', '')}<xacro:m szie="1"/>`, /no parameter "szie". Did you mean "size"/],
  ['<xacro:if value="true">${xacro.fatal("unknown model")}</xacro:if>', /unknown model/],
  ['<x v="${__import__(\'os\')}"/>', /no property "__import__"/],
  ['<x v="${\'\'.constructor}"/>', /".constructor" is not available/],
  ['<xacro:include filename="https://example.com/a.xacro"/>', /nothing is fetched/],
  ['<xacro:include filename="self.xacro"/>', /self.xacro includes itself without end/],
  [`${macro('m', '', '<xacro:m/>')}<xacro:m/>`, /call each other without end/],
  [`${property('a', '${a}')}<x v="\${a}"/>`, /in terms of itself/],
  ['<x v="${9**9**9 * [0] or \'a\' * 10**12}"/>', /does not apply|longer than the limit/],
  [
    `${property('p40', 'a')}${doubling((i) => property(`p${i}`, `\${p${i + 1}}`.repeat(2)))}<x v="\${p0}"/>`,
    /longer than the limit/,
  ],
  [
    `${macro('m40', '', '<x/>')}${doubling((i) => macro(`m${i}`, '', `<xacro:m${i + 1}/>`.repeat(2)))}<xacro:m0/>`,
    /expands without end/,
  ],
  [
    `${macro('m', 'n *b', `<xacro:if value="\${n}"><xacro:m n="\${n - 1}"><a>${'<xacro:insert_block name="b"/>'.repeat(2)}</a></xacro:m></xacro:if>`)}<xacro:m n="60"><a/></xacro:m>`,
    /expands without end/,
  ],
  ['<x v="${load_yaml(\'bomb.yaml\')}"/>', /bomb.yaml: this YAML cannot be read/],
])('refuses a bad or endless file (%#)', async (xml, message) => {
  const files = {
    'self.xacro': robot('<xacro:include filename="self.xacro"/>'),
    'bomb.yaml': `a0: &a0 [1]\n${doubling((i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]\n`)}`,
  };
  await expect(expand(xml, files)).rejects.toThrow(message);
});

it('says so if a file only defines macros', async () => {
  await expect(robotIn(ROBOT_FILES, { file: 'crane/urdf/parts.xacro' })).rejects.toThrow(
    'only defines macros',
  );
});
