import { EigenvalueDecomposition } from 'ml-matrix';
import { InputError } from '../../../input/error.ts';
import { quoted } from '../../../input/suggest.ts';
import { inertiaTensor } from './equations.ts';
import type { MachineLink } from './machine.ts';

/** Principal moments typed with few digits may be off by these shares of the largest. */
const NEGATIVE_BY_ROUNDING = 1e-4;
const UNEVEN_BY_ROUNDING = 1e-2;
const MOST_NAMES = 4;

/** From the least to the largest. */
function principalMoments(link: MachineLink): number[] {
  return new EigenvalueDecomposition(inertiaTensor(link)).realEigenvalues.sort((a, b) => a - b);
}

function hasNegativeMoment(link: MachineLink): boolean {
  const [least, , largest] = principalMoments(link);
  return least < -NEGATIVE_BY_ROUNDING * largest;
}

function breaksTriangleInequality(link: MachineLink): boolean {
  const [least, middle, largest] = principalMoments(link);
  return least + middle < (1 - UNEVEN_BY_ROUNDING) * largest;
}

/** Advice for six entries that make a real body when they are read in URDF's order. */
function orderAdvice(link: MachineLink): string {
  if (link.inertia?.length !== 6) return '';
  const [xx, xy, xz, yy, yz, zz] = link.inertia;
  const meant = { ...link, inertia: [xx, yy, zz, xy, xz, yz] };
  if (hasNegativeMoment(meant) || (breaksTriangleInequality(meant) && !hasNegativeMoment(link))) return '';
  return (
    " The entries seem to be in URDF's order, ixx ixy ixz iyy iyz izz. " +
    `Here the order is [xx, yy, zz, xy, xz, yz]: write [${meant.inertia.join(', ')}].`
  );
}

function noteOn(links: readonly MachineLink[], finding: string): string[] {
  if (!links.length) return [];
  const names = links.slice(0, MOST_NAMES).map(({ name }) => quoted(name));
  const others = links.length > MOST_NAMES ? ` and ${links.length - MOST_NAMES} more` : '';
  const subject = `${links.length > 1 ? 'links' : 'link'} ${names.join(', ')}${others}`;
  return [
    `No real body has the inertia of ${subject}: ${finding}. It is simulated as given.${orderAdvice(links[0])}`,
  ];
}

/** Refuses an inertia that could make kinetic energy negative, and gives notes on others that no body has. */
export function checkInertias(links: readonly MachineLink[]): string[] {
  const negative = links.find(hasNegativeMoment);
  if (negative) {
    const reason = `has a negative principal moment, which no body has.${orderAdvice(negative)}`;
    throw new InputError([...negative.field, 'inertia'], reason);
  }
  return [
    ...noteOn(
      links.filter(breaksTriangleInequality),
      'one principal moment is more than the sum of the other two',
    ),
    ...noteOn(
      links.filter(({ mass, inertia }) => !mass && inertia?.some(Boolean)),
      'there is no mass to go with it',
    ),
  ];
}
