// A start or goal as people give it: a named pose, or values that also list held joints and followers.
import { InputError, type FieldPath } from '../../input/error.ts';
import { quoted, suggestion } from '../../input/suggest.ts';
import { rounded } from '../../manifold/ends.ts';
import { TURN } from '../../math/metric.ts';
import { variablesOf, type Robot } from '../../robots/model.ts';
import { followersOf, isLeader, type Following } from './held-joints.ts';
import type { JointEntry, Sourced } from './schema.ts';

type Entry = Sourced<JointEntry>;
export type Values = Map<string, number>;

/** Values copied from a robot's state, or typed to three decimals, agree to this. */
const AGREEMENT = 2e-3;

export class JointValues {
  /** Of every variable that the joints would have if all moved. */
  readonly rest: Values = new Map();
  private readonly followers: ReadonlyMap<string, Following>;
  private readonly joints: ReadonlyMap<string, Entry>;

  constructor(
    joints: readonly Entry[],
    private readonly robot: Robot | undefined,
  ) {
    this.followers = followersOf(joints);
    this.joints = new Map(
      joints.flatMap((joint) => variablesOf(joint).map((name) => [name, joint] as const)),
    );
    for (const [name, joint] of this.joints) {
      const { min = -Infinity, max = Infinity } = joint;
      if (isLeader(joint)) this.rest.set(name, Math.min(max, Math.max(min, robot?.home.get(name) ?? 0)));
    }
  }

  /** Several groups may each have a pose of that name. Where they differ, that of a group in `move` counts. */
  named(name: string, preferred: readonly string[], field: FieldPath): Values {
    const all = this.robot?.poses ?? [];
    const rank = (group = ''): number => Number(preferred.includes(group));
    const poses = all.filter((pose) => pose.name === name).sort((a, b) => rank(a.group) - rank(b.group));
    if (poses.length)
      return new Map(poses.flatMap(({ values }) => [...values]).filter(([key]) => this.rest.has(key)));
    const advice = all.length
      ? suggestion(name, [...new Set(all.map((pose) => pose.name))])
      : "Named poses come from an SRDF or MJCF's keyframes. Give a list of numbers, or numbers by name.";
    throw new InputError(field, `there is no named pose ${quoted(name)}. ${advice}`);
  }

  /** Without the followers, which must agree with their leaders, or else stand in for them. */
  given(state: Readonly<Record<string, number>>, field: FieldPath): Values {
    const values: Values = new Map(
      Object.entries(state).map(([key, value]) => [this.spelling(key, state), value]),
    );
    for (const [name, { leader, multiplier, offset }] of this.followers) {
      const value = values.get(name);
      if (value === undefined) continue;
      values.delete(name);
      if (!values.has(leader.name)) values.set(leader.name, (value - offset) / multiplier);
      const due = multiplier * (values.get(leader.name) as number) + offset;
      if (this.agree(name, value, due, Math.max(1, Math.abs(multiplier)))) continue;
      const reason = `this joint mimics ${quoted(leader.name)}, which puts it at ${rounded(due)}, not ${value}.`;
      throw new InputError([...field, name], `${reason} Leave it out.`);
    }
    return values;
  }

  /** The values of the joints that do not move, and of their followers. */
  held(moving: ReadonlySet<string>, start: Values): Values {
    const held: Values = new Map();
    for (const [name, rest] of this.rest) {
      if (moving.has(name)) continue;
      const value = start.get(name) ?? rest;
      const { min = -Infinity, max = Infinity } = this.joints.get(name) as Entry;
      if (value < min - AGREEMENT || value > max + AGREEMENT)
        throw new InputError(
          ['start', name],
          `${value} is not within this joint's limits, ${min} to ${max}.`,
        );
      held.set(name, value);
    }
    for (const [name, { leader, multiplier, offset }] of this.followers)
      if (held.has(leader.name)) held.set(name, multiplier * (held.get(leader.name) as number) + offset);
    return held;
  }

  /** Without the held joints, which must be where they are held. */
  moving(values: Values, held: Values, field: FieldPath): Values {
    for (const [name, value] of values) {
      if (this.agree(name, value, held.get(name) ?? value)) continue;
      const reason = `this joint is not in "move", so it stays at ${held.get(name)} and cannot be ${value}.`;
      throw new InputError([...field, name], reason);
    }
    return new Map([...values].filter(([name]) => !held.has(name)));
  }

  private agree(name: string, a: number, b: number, slack = 1): boolean {
    const joint = this.joints.get(name);
    const wraps = joint && joint.min === undefined && joint.type !== 'prismatic' && joint.type !== 'ball';
    const turns = wraps ? Math.round((a - b) / TURN) : 0;
    return Math.abs(a - b - turns * TURN) <= AGREEMENT * slack;
  }

  /** A joint's name in another case stands for it, if that leaves no doubt. */
  private spelling(key: string, state: Readonly<Record<string, number>>): string {
    if (this.joints.has(key)) return key;
    const alike = [...this.joints.keys()].filter((name) => name.toLowerCase() === key.trim().toLowerCase());
    return alike.length === 1 && !Object.hasOwn(state, alike[0]) ? alike[0] : key;
  }
}
