// What xacro took before ROS Noetic, and makers' older files still rely on.
import { descendantsOf, type XmlElement } from '../../input/xml.ts';
import type { Scope } from './scope.ts';

/** Within other tools' tags, such as Gazebo's, a bare <include> or <property> is that tool's own. */
const URDF_CONTAINERS = /^(robot|link|joint|visual|collision|inertial|geometry)$/;
const NEEDED_ATTRIBUTES = new Map(
  Object.entries({
    property: 'name',
    macro: 'name',
    arg: 'name',
    insert_block: 'name',
    include: 'filename',
    if: 'value',
    unless: 'value',
  }),
);

const writesOwnName = new WeakMap<XmlElement, boolean>();

/** Whether an element without the `xacro:` prefix is a directive or a macro call all the same. */
export function isBareDirective({ name, attributes }: XmlElement, parent: string, scope: Scope): boolean {
  if (!URDF_CONTAINERS.test(parent) || URDF_CONTAINERS.test(name)) return false;
  const needed = NEEDED_ATTRIBUTES.get(name);
  if (needed) return needed in attributes;
  // A macro is often named after the tag that it writes.
  const macro = scope.find(({ macros }) => macros, name);
  if (macro && !writesOwnName.has(macro)) writesOwnName.set(macro, descendantsOf(macro, name).length > 0);
  return macro !== undefined && !writesOwnName.get(macro);
}

/** A file's own properties and macros, which may be used before they are defined. */
export function definitionsIn(root: XmlElement): XmlElement[] {
  return root.children.filter(
    ({ name, attributes }) => /^(xacro:)?(property|macro)$/.test(name) && attributes.name,
  );
}
