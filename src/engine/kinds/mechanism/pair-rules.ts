import { WORLD, WORLD_NAME, type Solid } from '../../collision/shape.ts';
import type { FieldPath } from '../../input/error.ts';
import type { Kinematics } from './model.ts';
import { unknownName } from './names.ts';
import type { MechanismFile } from './schema.ts';

/** All that decides whether a solid is tested against another. */
export type Owner = Pick<Solid, 'name' | 'frame'>;

type Partners = Map<string, Set<string>>;

function join(partners: Partners, a: string, b: string): void {
  partners.set(a, (partners.get(a) ?? new Set<string>()).add(b));
  partners.set(b, (partners.get(b) ?? new Set<string>()).add(a));
}

/** Which pairs of solids are tested. It holds no list of them, so it serves any world. */
export class PairRules {
  /** The names in `skip` and `only`, each with the place where it first stands. */
  readonly listed = new Map<string, FieldPath>();

  private readonly skipped: Partners;
  private readonly chosen: Partners | null;
  /** Links that a joint or a loop holds together overlap there by design. The world is no link's neighbour. */
  private readonly neighbours: Partners = new Map();
  /** For each link, the last moving joint on the way to it. */
  private readonly movers: readonly unknown[];

  constructor(
    private readonly file: MechanismFile,
    kinematics: Kinematics,
    private readonly isExempt: (a: number, b: number) => boolean = () => false,
  ) {
    this.skipped = this.read('skip');
    this.chosen = file.collision?.only ? this.read('only') : null;
    this.movers = file.links.map(
      (_, link) => kinematics.chain(link).findLast(({ joint }) => joint.drive)?.joint,
    );
    const held = [
      ...file.joints.map(({ parent, child }) => [parent, child]),
      ...(file.loops ?? []).map(({ from, to }) => [from.link, to.link]),
    ];
    for (const [a, b] of held) if (a !== WORLD_NAME && b !== WORLD_NAME) join(this.neighbours, a, b);
  }

  /** Refuses a name in the lists that stands for no link and for none of these shapes. */
  checkNames(solids: readonly Solid[]): void {
    const known = new Set([
      ...this.file.links.map(({ name }) => name),
      WORLD_NAME,
      ...solids.map(({ name }) => name),
    ]);
    for (const [name, field] of this.listed)
      if (!known.has(name)) throw unknownName('link or shape', name, [...known], field);
  }

  tests(a: Owner, b: Owner): boolean {
    const [first, second] = [this.movers[a.frame], this.movers[b.frame]];
    if (first === second || (first && second && this.file.collision?.self === false)) return false;
    const isChosen = this.chosen
      ? this.lists(this.chosen, a, b)
      : !this.neighbours.get(this.linkOf(a))?.has(this.linkOf(b));
    return isChosen && !this.lists(this.skipped, a, b) && !this.isExempt(a.frame, b.frame);
  }

  /** The same for all solids that the rules cannot tell apart. */
  keyOf({ name, frame }: Owner): string {
    return this.listed.has(name) ? `${frame} ${name}` : `${frame}`;
  }

  private linkOf({ frame }: Owner): string {
    return frame === WORLD ? WORLD_NAME : this.file.links[frame].name;
  }

  /** A name in a list stands for a link, the world, or the shapes so named. */
  private lists(partners: Partners, a: Owner, b: Owner): boolean {
    const [byName, byLink, link] = [partners.get(a.name), partners.get(this.linkOf(a)), this.linkOf(b)];
    return Boolean(byName?.has(b.name) || byName?.has(link) || byLink?.has(b.name) || byLink?.has(link));
  }

  private read(key: 'skip' | 'only'): Partners {
    const partners: Partners = new Map();
    this.file.collision?.[key]?.forEach((pair, i) => {
      const sides = pair.map((entry) => (typeof entry === 'string' ? [entry] : entry));
      sides.forEach((names, side) => {
        for (const name of names)
          if (!this.listed.has(name)) this.listed.set(name, ['collision', key, i, side]);
      });
      for (const a of sides[0]) for (const b of sides[1]) join(partners, a, b);
    });
    return partners;
  }
}
