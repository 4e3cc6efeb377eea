import type { SolidPair } from '../../collision/hierarchy.ts';
import { CompiledScene, likeliestFirst, type CheckList } from '../../collision/kernel/compiled-scene.ts';
import { LinkageImage } from '../../collision/kernel/linkage-image.ts';
import type { Obstacle } from '../../collision/kernel/model.ts';
import { CollisionScene } from '../../collision/scene.ts';
import { WORLD, WORLD_NAME, type Solid } from '../../collision/shape.ts';
import type { CompiledFunction } from '../../formula/compile.ts';
import { fieldName } from '../../input/error.ts';
import type { Bezier } from '../../math/bezier.ts';
import { CurvedMotion } from './curved-motion.ts';
import { placeFrames } from './frames.ts';
import { KernelModel } from './linkage.ts';
import type { Kinematics } from './model.ts';
import type { PairRules } from './pair-rules.ts';
import type { Nearness } from './resting-bodies.ts';
import { easeRests, staysNear } from './rests.ts';

interface ContactRules {
  /** The least distance from the world's solids. */
  readonly margin: number;
  /** Whether a path may begin and end with a solid resting on one of the world's. */
  readonly mayRest: boolean;
}

/** What colliding a mechanism needs, in any world. */
export class MechanismSolids {
  readonly model: KernelModel;
  private image: LinkageImage | undefined;

  /** `solids` are the links' colliding ones, and `frames` gives the links' poses. */
  constructor(
    readonly kinematics: Kinematics,
    readonly rules: PairRules,
    readonly solids: readonly Solid[],
    readonly frames: CompiledFunction,
    readonly contact: ContactRules = { margin: 0, mayRest: false },
  ) {
    this.model = new KernelModel(kinematics, rules, solids);
  }

  /** Gives nothing if no pair is tested. */
  among(world: readonly Solid[]): MechanismScene | undefined {
    const { linkage } = this.model;
    const obstacles = this.model.obstacles(world, this.contact.margin);
    if (!obstacles.length && linkage.checks.every(({ other }) => other === WORLD)) return undefined;
    return this.sceneOf(world, obstacles);
  }

  sceneOf(world: readonly Solid[], obstacles: readonly Obstacle[]): MechanismScene {
    this.image ??= new LinkageImage(this.model.linkage);
    return new MechanismScene(this, world, new CompiledScene(this.image, obstacles, this.frames));
  }
}

/** A mechanism in one world. */
export class MechanismScene {
  readonly variableCount: number;

  private explaining: CheckList | undefined;
  private curves: { readonly scene: CollisionScene; readonly motion: CurvedMotion } | undefined;

  constructor(
    private readonly mechanism: MechanismSolids,
    private readonly world: readonly Solid[],
    readonly compiled: CompiledScene,
  ) {
    this.variableCount = mechanism.kinematics.variables.length;
  }

  /** The solids that can hit something that stands still, or else those that can hit each other. */
  exposed(): Solid[] {
    const { checks } = this.compiled;
    const againstWorld = checks.filter(({ other }) => other === WORLD);
    const parts = new Set((againstWorld.length ? againstWorld : checks).map(({ part }) => part));
    return [...parts].flatMap((part) =>
      this.mechanism.model.linkage.parts[part].solids.map(({ solid }) => solid),
    );
  }

  /** The checks in the order that names the contact nearest the base, which is likely the cause of the others. */
  innermostFirst(): CheckList {
    return (this.explaining ??= this.compiled.listOf(this.compiled.checks));
  }

  /** Groups of variables that share no part, with the checks that each group decides alone. None if there is one. */
  limbs(): { variables: number[]; checks: CheckList }[] {
    const { model } = this.mechanism;
    let groups: Set<number>[] = [];
    for (const part of model.linkage.parts.keys()) {
      const own = model.variablesOf(part);
      const joined = groups.filter((group) => own.some((variable) => group.has(variable)));
      const merged = new Set([...own, ...joined.flatMap((group) => [...group])]);
      groups = [...groups.filter((group) => !joined.includes(group)), merged];
    }
    if (groups.length < 2) return [];
    return groups.map((group) => {
      const isWithin = (part: number): boolean =>
        model.variablesOf(part).every((variable) => group.has(variable));
      const checks = this.compiled.checks.filter(({ part, other }) => isWithin(part) && isWithin(other));
      return {
        variables: [...group].sort((a, b) => a - b),
        checks: this.compiled.listOf(likeliestFirst(checks)),
      };
    });
  }

  curveIsFree(curve: Bezier): boolean {
    if (!this.curves) {
      const { kinematics, frames, contact } = this.mechanism;
      const groups = this.pairGroups();
      this.curves = {
        scene: new CollisionScene(groups, frames.output, contact.margin),
        motion: new CurvedMotion(kinematics, groups, frames),
      };
    }
    return this.curves.scene.staysFree(this.curves.motion.along(curve));
  }

  /** If solids rest on the world in a state: a scene in which they are just free, and the states for which it stands in. */
  easedAt(state: Float64Array): { scene: MechanismScene; isNear: Nearness } | undefined {
    const { model, frames, contact } = this.mechanism;
    placeFrames(frames, state);
    const eased = contact.mayRest && easeRests(model.linkage, this.compiled.obstacles, frames.output);
    if (!eased) return undefined;
    const isNear: Nearness = (other) => {
      placeFrames(frames, other);
      return staysNear(eased.rests, frames.output);
    };
    return { scene: this.mechanism.sceneOf(this.world, eased.obstacles), isNear };
  }

  describeContact(pair: SolidPair, state: Float64Array): string {
    const { frames, contact } = this.mechanism;
    placeFrames(frames, state);
    const [first, second] = pair.map((solid) => this.describe(solid));
    const isApart =
      contact.margin > 0 && pair[1].frame === WORLD && !new CollisionScene([[pair]], frames.output).contact();
    return `${first} ${isApart ? `is within the margin of ${contact.margin} of` : 'touches'} ${second}`;
  }

  private describe({ name, frame, field }: Solid): string {
    if (frame === WORLD) return name === WORLD_NAME ? `the shape ${fieldName(field)}` : `"${name}"`;
    const link = this.mechanism.kinematics.linkNames[frame];
    return name === link ? `link "${link}"` : `"${name}" on link "${link}"`;
  }

  /** The pairs of solids to test, grouped by their two frames. The second frame is the one nearer the world. */
  private pairGroups(): SolidPair[][] {
    const { kinematics, rules } = this.mechanism;
    const solids = [...this.mechanism.solids, ...this.world];
    const bodies = [...new Set(solids.map(({ frame }) => frame))]
      .sort((a, b) => kinematics.chain(a).length - kinematics.chain(b).length)
      .map((frame) => solids.filter((solid) => solid.frame === frame));
    const pairsOf = (firsts: Solid[], seconds: Solid[]): SolidPair[] =>
      firsts.flatMap((a) => seconds.filter((b) => rules.tests(a, b)).map((b): SolidPair => [a, b]));
    return bodies
      .flatMap((seconds, i) => bodies.slice(i + 1).map((firsts) => pairsOf(firsts, seconds)))
      .filter((pairs) => pairs.length);
  }
}
