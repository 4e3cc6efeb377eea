import {
  lazy,
  Suspense,
  use,
  useEffect,
  useMemo,
  useRef,
  type CSSProperties,
  type ReactElement,
} from 'react';
import { Vector2, Vector3, type Ray } from 'three';
import type { ProblemFile } from '../../engine/problem/problem.ts';
import type { Stage } from '../../engine/view/stage.ts';
import { useRobot } from '../../store/robot/state.ts';
import { setDragging, useRun } from '../../store/run/actions.ts';
import { selectChart, selectObstacle, useView } from '../../store/view/actions.ts';
import { PALETTES } from '../../store/view/palette.ts';
import { useTheme } from '../../store/view/theme.ts';
import type { Edit } from '../../worker/protocol.ts';
import { pickChart } from '../charts.ts';
import type { Viewport } from '../viewport.tsx';
import { endDrag } from './endDrag.ts';
import { Gizmo } from './Gizmo.tsx';
import { Handle, rayThrough } from './Handle.tsx';
import { boxObstacle, type Obstacle } from './obstacles.ts';

const StopHandles = lazy(() => import('../robot/StopHandles.tsx'));

let loadingSolids: Promise<(stage: Stage, file: ProblemFile) => Obstacle[]> | undefined;

/** Only bodies need the code that meshes their shapes. */
function loadSolids(): NonNullable<typeof loadingSolids> {
  return (loadingSolids ??= import('./solidObstacles.ts').then(({ solidObstacles }) => solidObstacles));
}

interface HandlesProps {
  readonly viewport: Viewport;
  readonly onEdit: (edits: Edit[], done: boolean) => void;
}

/** A press that travels more pixels than this orbits the camera and selects nothing. */
const CLICK_SLACK = 4;

/** Selects the nearest chart or obstacle on a ray, or nothing. */
function pick(ray: Ray, obstacles: readonly Obstacle[]): void {
  const chart = useView.getState().layers.charts ? pickChart(useRun.getState().timeline.charts, ray) : null;
  const hits = obstacles.map((obstacle) => ({ obstacle, distance: obstacle.distance(ray) ?? Infinity }));
  const nearest = hits
    .sort((a, b) => a.distance - b.distance)
    .find(({ distance }) => distance < (chart?.distance ?? Infinity));
  selectObstacle(nearest?.obstacle.field ?? null);
  void selectChart(nearest || !chart ? null : chart.chart);
}

function usePicking(viewport: Viewport, obstacles: readonly Obstacle[]): void {
  const pressed = useRef(new Vector2());
  useEffect(() => {
    const canvas = viewport.three().gl.domElement;
    const listening = new AbortController();
    const spot = ({ offsetX, offsetY }: MouseEvent): Vector2 => new Vector2(offsetX, offsetY);
    const onClick = (event: MouseEvent): void => {
      if (spot(event).distanceTo(pressed.current) <= CLICK_SLACK)
        pick(rayThrough(viewport, spot(event)), obstacles);
    };
    canvas.addEventListener('pointerdown', (event) => (pressed.current = spot(event)), listening);
    canvas.addEventListener('click', onClick, listening);
    return () => listening.abort();
  }, [viewport, obstacles]);
}

/** All that can be clicked or dragged in the scene. */
export default function Handles({ viewport, onEdit }: HandlesProps): ReactElement {
  const { stage, layers, obstacle: selected } = useView();
  const file = useRun((run) => run.problem?.file);
  const palette = PALETTES[useTheme((state) => state.theme)];
  const ofSolids = stage?.bodies ? use(loadSolids()) : null;
  const obstacles = useMemo(
    () =>
      stage && file && layers.obstacles
        ? [...stage.boxes.map((box) => boxObstacle(box, stage)), ...(ofSolids?.(stage, file) ?? [])]
        : [],
    [stage, file, layers.obstacles, ofSolids],
  );
  usePicking(viewport, obstacles);
  const hasHands = useRobot(({ rig }) => rig !== null) && stage?.mode === 'workspace';

  const edit = (edits: Edit[]): void => onEdit(edits, false);
  const finish = (): void => {
    onEdit([], true);
    setDragging(false);
  };
  const remove = ({ field }: Obstacle): void => {
    selectObstacle(null);
    onEdit([{ path: field, value: undefined }], true);
  };
  const colors = { '--handle': palette.selection, '--handle-rim': palette.halo } as CSSProperties;
  const chosen = obstacles.find(({ field }) => field.join() === selected?.join());
  return (
    <div style={colors} onKeyDown={({ key }) => key === 'Escape' && selectObstacle(null)}>
      <Suspense>{layers.ends && hasHands && <StopHandles viewport={viewport} />}</Suspense>
      {layers.ends &&
        !hasHands &&
        stage?.draggable.map((end) => (
          <Handle
            key={end}
            viewport={viewport}
            kind="end"
            label={`Move the ${end}`}
            at={stage[end]}
            grab={() => endDrag(end, edit, finish)}
          />
        ))}
      {obstacles.map(({ field, name, bounds }) => (
        <Handle
          key={field.join()}
          viewport={viewport}
          kind="select"
          label={`Select ${name}`}
          at={bounds.getCenter(new Vector3()).toArray()}
          onClick={() => selectObstacle(field)}
        />
      ))}
      {chosen && (
        <Gizmo
          viewport={viewport}
          obstacle={chosen}
          edit={edit}
          finish={finish}
          onDelete={() => remove(chosen)}
        />
      )}
    </div>
  );
}
