import { FrontSide, Matrix4, Vector2, type DepthTexture } from 'three';
import type { Palette } from '../../store/view/palette.ts';
import { materialMaker, rawColor, type Material } from '../materials.ts';
import { BODY, DEPTH, GROUND, SHADED_BODY } from './shaders.ts';

/** A value of `touching` that no vertex has as its frame. */
export const NO_FRAME = 0.5;

function lighting({ ink, alarm }: Palette): Record<string, unknown> {
  const touching = new Vector2(NO_FRAME, NO_FRAME);
  return { ink: rawColor(ink), alarm: rawColor(alarm), touching, rim: 0, contrast: 0.85, gloss: 0.16 };
}

/** Depth first, so that only the nearest face is blended in. Relief hides it where the robot is too. */
export function createGhostMaterials(palette: Palette, color: string, turn: number): Material[] {
  const make = materialMaker();
  const passes = [
    make(DEPTH, 'ghosts', [color], lighting(palette), { colorWrite: false, depthWrite: true }),
    make(BODY, 'ghosts', [color], { ...lighting(palette), opacity: palette.ghost }),
  ];
  return passes.map((pass) => Object.assign(pass, { order: pass.order + 2 * turn }));
}

/** The materials of solid bodies, and the uniforms that they share. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- `BodyLook` is inferred from it.
export function createBodyMaterials(palette: Palette, shadows: DepthTexture) {
  const make = materialMaker();
  const { obstacle, selection } = palette;
  const touching = new Vector2(NO_FRAME, NO_FRAME);
  const lamp = { shadows, toLamp: new Matrix4(), shade: 0, blur: 0 };
  const painted = { ...lighting(palette), ownColor: 1, relief: 0 };
  const matte = { ...painted, touching, contrast: 0.6, gloss: 0 };
  const materials = {
    ground: make(
      GROUND,
      'solid',
      [palette.ground, palette.guide],
      { ...lamp, cell: 1, gridOpacity: 0 },
      { depthWrite: false, side: FrontSide },
    ),
    world: make(SHADED_BODY, 'solid', [palette.world], { ...matte, ...lamp }),
    // A shadow map that was never drawn to cannot be sampled.
    unshadedWorld: make(BODY, 'solid', [palette.world], matte),
    glassWorld: make(BODY, 'boxes', [obstacle], { ...matte, opacity: 0.1 }),
    robot: make(BODY, 'solid', [palette.body], { ...painted, touching, rim: 0.3 }),
    caster: make(DEPTH, 'solid', [obstacle], matte, { colorWrite: false }),
    // Drawn a little nearer than they are, as they often have the very faces that the robot has.
    shells: make(
      BODY,
      'boxes',
      [selection],
      { ...painted, touching, ownColor: 0, opacity: 0.4, rim: 0.6 },
      { polygonOffset: true, polygonOffsetFactor: -2, polygonOffsetUnits: -8, depthWrite: true },
    ),
    regions: make(BODY, 'boxes', [selection], { ...painted, contrast: 0.3, opacity: 0.16 }),
    // Seen through the hand, which they often stand in.
    cones: make(
      BODY,
      'marks',
      [selection],
      { ...painted, contrast: 0.3, opacity: 0.2 },
      { depthTest: false },
    ),
    frames: make(BODY, 'marks', [selection], { ...painted, contrast: 0.3 }, { depthTest: false }),
  };
  return { materials, touching, toLamp: lamp.toLamp };
}

export type BodyLook = ReturnType<typeof createBodyMaterials>;
