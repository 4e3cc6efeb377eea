import type { ReactElement } from 'react';
import { Plane, Vector3, type Ray } from 'three';
import { triple, type Vector3 as Triple } from '../../engine/math/vector3.ts';
import type { Edit } from '../../worker/protocol.ts';
import type { Viewport } from '../viewport.tsx';
import { Handle, type Drag } from './Handle.tsx';
import type { Obstacle } from './obstacles.ts';

interface GizmoProps {
  readonly viewport: Viewport;
  readonly obstacle: Obstacle;
  readonly edit: (edits: Edit[]) => void;
  readonly finish: () => void;
  readonly onDelete: () => void;
}

/** Keeps a drag along a line that points at the viewer from flying off. */
const LEAST_SLANT = 0.05;

/** How far a ray has moved from a point, within the plane through it that faces the viewer. */
export function shiftOf(ray: Ray, grabbed: Ray, at: Triple): Vector3 {
  const point = new Vector3(...at);
  const plane = new Plane().setFromNormalAndCoplanarPoint(grabbed.direction, point);
  return ray.intersectPlane(plane, new Vector3())?.sub(point) ?? new Vector3();
}

/** The distance along a direction that looks most like that shift. */
function distanceAlong(direction: Triple, ray: Ray, grabbed: Ray, at: Triple): number {
  const seen = new Vector3(...direction).projectOnPlane(grabbed.direction);
  return shiftOf(ray, grabbed, at).dot(seen) / Math.max(LEAST_SLANT, seen.lengthSq());
}

/** A dot that moves an obstacle, an arrow for each axis, and a square on each face that resizes it. */
export function Gizmo({ viewport, obstacle, edit, finish, onDelete }: GizmoProps): ReactElement {
  const { name, bounds, axes, faces, move } = obstacle;
  const centre = bounds.getCenter(new Vector3()).toArray();
  const common = { viewport, onDelete };
  const dragBy =
    (edits: (ray: Ray, grabbed: Ray) => Edit[]) =>
    (grabbed: Ray): Drag => ({ move: (ray) => edit(edits(ray, grabbed)), end: finish });
  return (
    <>
      {axes.map((axisName, axis) => {
        const way = triple((i) => Number(i === axis));
        const at = triple((i) => (i === axis ? bounds.max.getComponent(i) : centre[i]));
        const towards = triple((i) => at[i] + way[i] * 0.01 * bounds.min.distanceTo(bounds.max));
        const grab = dragBy((ray, grabbed) =>
          move(new Vector3(...way).multiplyScalar(distanceAlong(way, ray, grabbed, at))),
        );
        return (
          axisName && (
            <Handle
              key={axis}
              {...common}
              kind="slide"
              label={`Move ${name} along ${axisName}`}
              {...{ at, towards, grab }}
            />
          )
        );
      })}
      {faces.map(({ name: face, at, outwards, push }) => {
        const grab = dragBy((ray, grabbed) => push(distanceAlong(outwards, ray, grabbed, at)));
        return (
          <Handle
            key={face}
            {...common}
            kind="resize"
            label={`Resize ${name}: ${face}`}
            at={at}
            grab={grab}
          />
        );
      })}
      <Handle
        {...common}
        kind="move"
        label={`Move ${name}`}
        at={centre}
        grab={dragBy((ray, grabbed) => move(shiftOf(ray, grabbed, centre)))}
      />
    </>
  );
}
