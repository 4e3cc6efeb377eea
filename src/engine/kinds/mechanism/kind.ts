import { buildGeometricProblem } from '../../geometric/problem.ts';
import { InputError } from '../../input/error.ts';
import { Tidier } from '../../input/tidier.ts';
import { validate } from '../../input/validate.ts';
import type { Assets } from '../../problem/assets.ts';
import { withBandsAsObstacles } from '../../manifold/working-bands.ts';
import type { ProblemKind } from '../../problem/kind.ts';
import { checkCost, lowerState } from '../../problem/lower.ts';
import { lowerDestination } from '../../problem/place.ts';
import type { Problem, ProblemHeader, Worlds } from '../../problem/problem.ts';
import { assemble, asTyped, omissionNotes, type Assembly } from './assemble.ts';
import { buildDynamicProblem } from './dynamics/problem.ts';
import { withHeldJointsNamed } from './held-joints.ts';
import { withLoopsClosed } from './loop-closer.ts';
import { lowerMechanism } from './lower.ts';
import { mechanismSchema, type MechanismInput } from './schema.ts';

function buildAssembled(
  input: MechanismInput,
  assembly: Assembly,
  given: ProblemHeader,
  assets?: Assets,
): Problem {
  const { file, held, outline } = assembly;
  const mechanism = lowerMechanism(file, assets);
  const { kinematics, scope, system } = mechanism;
  const scenery = { ...mechanism.scenery, outline };
  const remarks = [...(assets?.notes ?? []), ...mechanism.notes, ...omissionNotes(assembly)];
  const neglected = (file.dynamics && assets?.robot?.neglected) ?? [];
  if (neglected.length)
    remarks.push(`The equations of motion leave out the robot's ${neglected.join(', ')}.`);
  const robotsOwn = file.world?.slice(input.world?.length ?? 0) ?? [];
  const worlds: Worlds = {
    read(shapes, earlier) {
      const { world } = mechanismSchema.shape;
      const tidied = new Tidier((formula, field) => scope.constant(formula, field)).tidy(world, shapes, [
        'world',
      ]);
      const { solids, bodies } = mechanism.furnish([
        ...(validate(world, tidied, ['world']) ?? []),
        ...robotsOwn,
      ]);
      return { file: { ...earlier, world: tidied }, scenery: { ...scenery, solids }, bodies };
    },
    rebuild: (changed) =>
      MECHANISM.build(validate(mechanismSchema, changed), { ...given, file: changed }, assets),
  };
  const header = { ...given, held, remarks, worlds };
  const names = system.variables.map(({ name }) => name);
  const typed = {
    start: lowerState(file.start, names, ['start']),
    goal: file.goal && lowerState(file.goal, names, ['goal']),
  };
  const { start, goal: closedGoal } = withLoopsClosed(system, typed, assembly.omitted, assembly.rest);
  const destination = lowerDestination({ ...file, goal: closedGoal }, system);
  if (file.dynamics) {
    const { goal, via } = destination;
    if (via.length || !('state' in goal))
      throw new InputError(
        [via.length ? 'via' : 'goals'],
        'cannot be used with "dynamics", which plans straight to one "goal".',
      );
    const links = file.links.map((link, i) => ({ ...link, field: ['links', i], pose: kinematics.pose(i) }));
    const joints = kinematics.joints.map(({ field, value }, i) => ({
      ...file.joints[i],
      field,
      position: value,
    }));
    return buildDynamicProblem(
      header,
      { system: withBandsAsObstacles(system), links, joints, dynamics: file.dynamics, scenery },
      start,
      Array.from(goal.state),
    );
  }
  const problem = buildGeometricProblem(header, system, start, destination, scenery);
  checkCost(scope, system.cost, { start: problem.start, goal: problem.goal });
  return problem;
}

export const MECHANISM: ProblemKind<MechanismInput> = {
  name: 'mechanism',
  schema: mechanismSchema,
  build(input, header, assets) {
    const assembly = assemble(input, assets?.robot);
    try {
      return buildAssembled(input, assembly, header, assets);
    } catch (error) {
      throw asTyped(withHeldJointsNamed(error, assembly.file), assembly, input);
    }
  },
};
