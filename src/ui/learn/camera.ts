import { Vector3 } from 'three';
import type { Vector3 as Point } from '../../engine/math/vector3.ts';
import { isHidden } from '../../engine/view/direction.ts';
import { diagonal, FIELD_OF_VIEW, frame } from '../../scene/framing.ts';
import { guidesOf } from '../../scene/guides.ts';
import { viewportOf } from '../../scene/viewport.tsx';
import { setCamera, useView } from '../../store/view/actions.ts';
import { MAIN_PANE } from '../../store/view/pane.ts';
import { useTheme } from '../../store/view/theme.ts';

const FLIGHT_MS = 600;
/** Radians from a chart's normal: enough to see the chart stand off the manifold. */
const TILT = 0.95;
/** A close view spans at most this share of the scene's diagonal. */
const WIDE = 0.35;
const SLOPE = Math.tan((FIELD_OF_VIEW * Math.PI) / 360);

let flight = 0;

export function stopFlying(): void {
  cancelAnimationFrame(flight);
}

function flyTo(target: Vector3, offset: Vector3, from: { target: Vector3; offset: Vector3 }): void {
  const began = useTheme.getState().reducedMotion ? -Infinity : performance.now();
  const fly = (): void => {
    const time = Math.min(1, (performance.now() - began) / FLIGHT_MS);
    const share = time * time * (3 - 2 * time);
    const aim = from.target.clone().lerp(target, share);
    const distance = from.offset.length() ** (1 - share) * offset.length() ** share;
    const way = from.offset.clone().normalize().lerp(offset.clone().normalize(), share);
    setCamera({ target: aim.toArray(), position: way.setLength(distance).add(aim).toArray() });
    if (time < 1) flight = requestAnimationFrame(fly);
  };
  stopFlying();
  fly();
}

/** Slantwise onto a polygon, from a side that the surface does not hide, and near the present way, rather from above. */
function wayOnto(patch: readonly Point[], present: Vector3): Vector3 {
  const { surface, stage } = useView.getState();
  const [a, b, c] = [0, 1, 2].map((third) => new Vector3(...patch[Math.floor((third * patch.length) / 3)]));
  const normal = b.clone().sub(a).cross(c.clone().sub(a)).normalize();
  if (!surface || stage?.flat || !normal.length()) return present;
  const centre = a.clone().add(b).add(c).divideScalar(3);
  const across = present.clone().projectOnPlane(normal).setLength(Math.sin(TILT));
  const ways = [0, 0.25, -0.25, 0.5]
    .flatMap((turn) =>
      [1, -1].map((side) =>
        across
          .clone()
          .applyAxisAngle(normal, 2 * Math.PI * turn)
          .addScaledVector(normal, side * Math.cos(TILT)),
      ),
    )
    .sort((one, other) => other.dot(present) - one.dot(present) + (other.z - one.z) / 2);
  const isClear = (way: Vector3): boolean => !isHidden(centre.toArray(), way.toArray(), surface, 1e-3);
  return (surface.seeThrough ? ways[0] : ways.find(isClear)) ?? present;
}

/**
 * Brings some points into close view, unless they are there already. `patch` is the chart that they lie on. With no
 * points, or points far apart, it shows the whole problem.
 */
export function lookAt(points: readonly Point[], leastRadius: number, patch: readonly Point[] = []): void {
  const three = viewportOf(MAIN_PANE)?.three();
  const { stage, surface } = useView.getState();
  if (!three || !stage || !surface) return;
  const { camera, size } = three;
  const all = points.map((point) => new Vector3(...point));
  const centre = all.reduce((sum, point) => sum.addScaledVector(point, 1 / all.length), new Vector3());
  const radius = Math.max(leastRadius, ...all.map((point) => 1.7 * point.distanceTo(centre)));
  const back = camera.getWorldDirection(new Vector3()).negate();
  const distance = Math.max(camera.position.clone().sub(centre).dot(back), radius);
  const target = camera.position.clone().addScaledVector(back, -distance);
  const from = { target, offset: back.clone().multiplyScalar(distance) };
  if (!points.length || radius > Math.max(leastRadius, WIDE * diagonal(stage.extent))) {
    const whole = frame(stage, surface, guidesOf(stage, size), size, false);
    const aim = new Vector3(...whole.target);
    return flyTo(aim, new Vector3(...whole.position).sub(aim), from);
  }
  const way = patch.length > 2 ? wayOnto(patch, back) : back;
  const isFramed =
    Math.abs(Math.log((SLOPE * distance) / radius)) < 0.3 && target.distanceTo(centre) < radius / 2.5;
  if (isFramed && way.dot(back) > 0.85) return;
  flyTo(centre, way.clone().setLength(radius / SLOPE), from);
}
