import { useThree } from '@react-three/fiber';
import { useEffect, useMemo, type ReactElement } from 'react';
import { EdgesGeometry, type BufferGeometry } from 'three';
import { WORLD, type Solid } from '../../engine/collision/shape.ts';
import { POSE_SIZE } from '../../engine/math/pose.ts';
import { vectorAt } from '../../engine/math/vector3.ts';
import type { Bodies as StagedBodies, Stage, StagedSolid } from '../../engine/view/stage.ts';
import { heldTrial, useRobot } from '../../store/robot/state.ts';
import type { Pane } from '../../store/view/pane.ts';
import type { Stop } from '../../worker/robot/protocol.ts';
import { Drawn, Strokes, useDisposal, useLook } from '../Drawn.tsx';
import { Label } from '../Label.tsx';
import { usePane, usePaneView } from '../pane.ts';
import { blendRows } from '../playback.ts';
import { frameMark, keyOf, mergeSolids, solidGeometry } from '../solids.ts';
import { Guides, placeCones } from './Guides.tsx';
import { createBodyMaterials, NO_FRAME, type BodyLook } from './materials.ts';
import { Ghost, usePoses } from './Posed.tsx';
import { createShadowMap, Shadows } from './Shadows.tsx';
import { useHasGround } from './showsRobot.ts';

/** Faces that meet at more degrees than this have their edge drawn. */
const CREASE = 40;
/** The triangles that meshes may take in all, where they are looked at and where they only hint at a form. */
const BUDGETS = { full: 150_000, rough: 20_000 };

const POSED = ['robot', 'caster', 'shells', 'frames', 'regions', 'cones'] as const;

/** The same array for as long as the solids are alike, as each run sends them anew. */
function useSolids(solids: readonly Solid[]): readonly Solid[] {
  const key = keyOf(solids);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- The key stands for the solids.
  return useMemo(() => solids, [key]);
}

function useMerged(solids: readonly Solid[], budget: number): BufferGeometry | null {
  return useMemo(() => (solids.length ? mergeSolids(solids, budget) : null), [solids, budget]);
}

function Outlines({ solids }: { solids: readonly Solid[] }): ReactElement {
  const edges = useMemo(
    () =>
      solids.flatMap((solid) =>
        ['box', 'cylinder', 'hull'].includes(solid.shape.type)
          ? [...new EdgesGeometry(solidGeometry(solid), CREASE).attributes.position.array]
          : [],
      ),
    [solids],
  );
  return <Strokes points={edges} material={useLook().materials.outline} />;
}

/** The robot takes the state under the pointer, or else its place on the path. */
function followPath(shown: Float32Array, pane: Pane): void {
  const { phase, motion, playback } = pane.run.getState();
  const { probe } = pane.view.getState();
  if (probe?.poses.length === shown.length) shown.set(probe.poses);
  else if (phase === 'ended' && motion?.poses.length === (motion?.shares.length ?? 0) * shown.length)
    blendRows(motion, motion.poses, playback, shown);
}

interface GhostsProps {
  readonly geometry: BufferGeometry;
  readonly bodies: StagedBodies;
  readonly stops?: readonly Stop[];
}

function Ghosts({ geometry, bodies: { start, goal }, stops }: GhostsProps): ReactElement {
  const { groups, ink } = useLook().palette;
  const colors = { start: groups[0], via: groups[3], goal: groups[1] };
  const ghosts = stops ?? [{ kind: 'start', poses: start } as const, { kind: 'goal', poses: goal } as const];
  return (
    <>
      {ghosts.map(({ kind, poses }, i) => (
        <Ghost key={i} geometry={geometry} color={colors[kind]} turn={i} poses={poses} />
      ))}
      {stops?.map(
        ({ name, kind, hand }) =>
          kind === 'via' && (
            <Label key={name} text={name.toLowerCase()} at={vectorAt(hand, 9)} kind="end" color={ink} />
          ),
      )}
    </>
  );
}

function useBodyLook(): [BodyLook, ReturnType<typeof createShadowMap>] {
  const { palette } = useLook();
  const map = useMemo(() => createShadowMap(), []);
  const look = useMemo(() => createBodyMaterials(palette, map.depthTexture), [palette, map]);
  useDisposal(map);
  useEffect(() => () => Object.values(look.materials).forEach((material) => material.dispose()), [look]);
  return [look, map];
}

/** What stands still, the robot, its ghosts at the stops, and their shadows. */
export default function Bodies({ stage, bodies }: { stage: Stage; bodies: StagedBodies }): ReactElement {
  const [look, shadowMap] = useBodyLook();
  const { materials } = look;
  const pane = usePane();
  const layers = usePaneView((view) => view.layers);
  const hasGround = useHasGround();
  const rig = useRobot(({ rig }) => (rig?.stops[0].poses.length === bodies.start.length ? rig : null));
  const held = useRobot(heldTrial);
  const seen = bodies.solids.filter(({ role }) => role !== 'collision');
  const still = useSolids(seen.filter(({ frame }) => frame === WORLD && layers.obstacles));
  const moving = useSolids(seen.filter(({ frame }) => frame !== WORLD));
  const tested = useSolids(
    bodies.solids.filter(
      ({ frame, role }) => layers.collision && (role === 'collision' || (!role && frame !== WORLD)),
    ),
  );
  const shells = useMerged(tested, BUDGETS.full);
  // A free body moves on both sides of its walls, so they must not hide it.
  const isGlass = ({ shape, color, seeThrough }: StagedSolid): boolean =>
    seeThrough ?? (stage.overlay !== null && shape.type === 'box' && !color);
  const glass = useMerged(useSolids(still.filter(isGlass)), BUDGETS.full);
  const world = useMerged(useSolids(still.filter((solid) => !isGlass(solid))), BUDGETS.full);
  const [robot, rough] = [useMerged(moving, BUDGETS.full), useMerged(moving, BUDGETS.rough)];
  const casters = useMemo(() => [world, rough].filter((caster) => caster !== null), [world, rough]);
  const guides = rig?.guides ?? [];
  const place = (shown: Float32Array): void => {
    const links = shown.subarray(0, bodies.start.length);
    if (held?.poses.length === links.length) links.set(held.poses);
    else followPath(links, pane);
    placeCones(guides, shown);
    const [first = NO_FRAME, second = NO_FRAME] = held?.touching.map(frameMark) ?? [];
    look.touching.set(first, second);
  };
  const posed = POSED.map((name) => materials[name]);
  usePoses(posed, bodies.start, place, guides.length);
  const invalidate = useThree((three) => three.invalidate);
  useEffect(() => invalidate());
  return (
    <>
      {world && <Drawn geometry={world} material={hasGround ? materials.world : materials.unshadedWorld} />}
      {glass && <Drawn geometry={glass} material={materials.glassWorld} />}
      <Outlines solids={still} />
      {robot && <Drawn geometry={robot} material={materials.robot} />}
      {shells && <Drawn geometry={shells} material={materials.shells} />}
      {rough && layers.ends && <Ghosts geometry={rough} bodies={bodies} stops={rig?.stops} />}
      {rig && layers.constraints && (
        <Guides guides={guides} size={rig.size} firstSpare={bodies.start.length / POSE_SIZE} look={look} />
      )}
      {hasGround && <Shadows stage={stage} look={look} map={shadowMap} casters={casters} />}
    </>
  );
}
