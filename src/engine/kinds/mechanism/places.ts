import type { Scope } from '../../formula/scope.ts';
import type { FieldPath } from '../../input/error.ts';
import { lowerPlace } from '../../problem/place.ts';
import type { Variable } from '../../problem/problem.ts';
import type { PlaceReader } from '../../problem/system.ts';
import { readFrames } from './joints.ts';
import { gradientsOf, lowerClosure, readTarget, readTask } from './loop-closures.ts';
import type { Kinematics } from './model.ts';
import type { FramesEntry, MechanismPlace, TargetEntry } from './schema.ts';
import type { SymbolicPose } from './transform.ts';

function isNumeric(target: TargetEntry): target is FramesEntry {
  return [target].flat().every(({ xyz = [], rpy = [] }) => [...xyz, ...rpy].every(Number.isFinite));
}

/** Reads places with poses of links. A target of plain numbers becomes data, so that moving it compiles nothing. */
export function placeReader(
  kinematics: Kinematics,
  scope: Scope,
  variables: readonly Variable[],
): PlaceReader {
  const { graph } = kinematics;
  return (entry: MechanismPlace, field) => {
    const data: number[] = [];
    const factorsOf = (target: TargetEntry, at: FieldPath): SymbolicPose[] =>
      isNumeric(target)
        ? [readFrames(target).map((value) => graph.input(variables.length + data.push(value) - 1))]
        : readTarget(target, at, scope);
    const rows = (entry.tasks ?? []).flatMap((task, i) => {
      const at = [...field, 'tasks', i];
      const closure = readTask(task, at, kinematics, factorsOf(task.target ?? {}, [...at, 'target']));
      // A row that no joint can move must stay, since it tells a target that is out of reach.
      return lowerClosure(
        { ...closure, leeway: { ...closure.leeway, isPlace: true } },
        kinematics,
        variables,
        () => false,
      );
    });
    return lowerPlace(scope, variables, entry, field, { bands: rows, gradients: gradientsOf(rows), data });
  };
}
