import { useFrame } from '@react-three/fiber';
import { useMemo, type ReactElement } from 'react';
import {
  DepthTexture,
  LessEqualCompare,
  LinearFilter,
  Mesh,
  OrthographicCamera,
  PlaneGeometry,
  Scene,
  Vector3,
  WebGLRenderTarget,
  type BufferGeometry,
} from 'three';
import type { Stage } from '../../engine/view/stage.ts';
import { useDisposal, useLook } from '../Drawn.tsx';
import { diagonal } from '../framing.ts';
import { usePaneRun, usePaneView } from '../pane.ts';
import { gridCell, groundLevel } from './ground.ts';
import type { BodyLook } from './materials.ts';

/** Few texels make for soft edges, and cost little. */
const TEXELS = 256;
/** In diagonals of the scene: the half width of what the lamp sees, and of the ground. */
const REACH = 0.62;
const GROUND = new PlaneGeometry(2, 2);

export function createShadowMap(): WebGLRenderTarget & { depthTexture: DepthTexture } {
  const depthTexture = Object.assign(new DepthTexture(TEXELS, TEXELS), {
    compareFunction: LessEqualCompare,
    minFilter: LinearFilter,
    magFilter: LinearFilter,
  });
  return Object.assign(new WebGLRenderTarget(TEXELS, TEXELS), { depthTexture });
}

/** Nearly overhead, and a little to the left of the first view, as the key light is. */
function lampOver({ extent, from: [x, y] }: Stage): OrthographicCamera {
  const reach = REACH * diagonal(extent);
  const lamp = new OrthographicCamera(-reach, reach, reach, -reach, -2 * reach, 2 * reach);
  const away = new Vector3(-y - 0.4 * x, x - 0.4 * y, 0).setLength(0.3).setZ(-1);
  lamp.position.set(...extent.low).lerp(new Vector3(...extent.high), 0.5);
  lamp.lookAt(away.add(lamp.position));
  lamp.updateMatrixWorld();
  return lamp;
}

interface ShadowsProps {
  readonly stage: Stage;
  readonly look: BodyLook;
  readonly map: WebGLRenderTarget;
  readonly casters: readonly BufferGeometry[];
}

/** The ground, and the shadows on it and on the world's solids. Mount it after whatever poses the casters. */
export function Shadows({ stage, look: { materials, toLamp }, map, casters }: ShadowsProps): ReactElement {
  const { shade } = useLook().palette;
  const hasGrid = usePaneView(({ layers }) => layers.axes);
  const hasRobot = usePaneRun(({ problem }) => problem?.file.robot !== undefined);
  const lamp = useMemo(() => lampOver(stage), [stage]);
  const scene = useMemo(() => {
    const meshes = casters.map((geometry) => new Mesh(geometry, materials.caster));
    return new Scene().add(...meshes.map((mesh) => Object.assign(mesh, { frustumCulled: false })));
  }, [casters, materials]);
  const ground = useMemo(() => {
    const mesh = new Mesh(GROUND, materials.ground);
    return Object.assign(mesh, { renderOrder: materials.ground.order });
  }, [materials]);
  const darkness = useMemo(() => {
    const set = (value: number): void => {
      for (const { uniforms } of [materials.ground, materials.world]) {
        uniforms.shade.value = value;
        uniforms.blur.value = (1.2 * (lamp.right - lamp.left)) / TEXELS;
      }
      const { cell, gridOpacity } = materials.ground.uniforms;
      Object.assign(cell, { value: gridCell(lamp.right - lamp.left) });
      Object.assign(gridOpacity, { value: hasGrid ? 0.7 : 0 });
    };
    return { apply: () => set(shade), dispose: () => set(0) };
  }, [materials, lamp, shade, hasGrid]);
  useDisposal(darkness);
  useFrame(({ gl }) => {
    darkness.apply();
    toLamp.multiplyMatrices(lamp.projectionMatrix, lamp.matrixWorldInverse);
    gl.setRenderTarget(map);
    gl.render(scene, lamp);
    gl.setRenderTarget(null);
  });
  const level = groundLevel(stage, hasRobot) - 0.002 * diagonal(stage.extent);
  return (
    <primitive object={ground} position={[lamp.position.x, lamp.position.y, level]} scale={lamp.right} />
  );
}
