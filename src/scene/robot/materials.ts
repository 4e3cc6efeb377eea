import { FrontSide, Matrix4, Vector2, type DepthTexture } from 'three';
import type { Palette } from '../../store/view/palette.ts';
import { materialMaker, rawColor, type Material } from '../materials.ts';
import { BODY, DEPTH, GROUND, SHADED_BODY } from './shaders.ts';

/** A value of `touching` that no vertex has as its frame. */
export const NO_FRAME = 0.5;

/** The materials of solid bodies, and the uniforms that they share. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- `BodyLook` is inferred from it.
export function createBodyMaterials(palette: Palette, shadows: DepthTexture) {
  const make = materialMaker();
  const { groups, obstacle } = palette;
  const touching = new Vector2(NO_FRAME, NO_FRAME);
  const lamp = { shadows, toLamp: new Matrix4(), shade: 0, blur: 0 };
  const common = { ink: rawColor(palette.ink), alarm: rawColor(palette.alarm), rim: 0, touching };
  const solid = { ...common, contrast: 0.6, ownColor: 1, relief: 0 };
  const glossy = { ...common, contrast: 0.85, gloss: 0.16, rim: 0.3 };
  const faint = { ...glossy, touching: touching.clone(), rim: 0 };
  const ghost = (color: string): Material[] => [
    // Depth first, so that only the nearest face is blended in. Relief hides it where the robot is too.
    make(DEPTH, 'ghosts', [color], faint, { colorWrite: false, depthWrite: true }),
    make(BODY, 'ghosts', [color], { ...faint, opacity: 0.3 }),
  ];
  const materials = {
    ground: make(GROUND, 'solid', [palette.ground], lamp, { depthWrite: false, side: FrontSide }),
    world: make(SHADED_BODY, 'solid', [palette.world], { ...solid, ...lamp }),
    glassWorld: make(BODY, 'boxes', [obstacle], { ...solid, opacity: 0.1 }),
    robot: make(BODY, 'solid', [palette.body], { ...solid, ...glossy }),
    caster: make(DEPTH, 'solid', [obstacle], solid, { colorWrite: false }),
    // Drawn a little nearer than they are, as they often have the very faces that the robot has.
    shells: make(
      BODY,
      'boxes',
      [palette.selection],
      { ...faint, opacity: 0.3, relief: 0 },
      { side: FrontSide },
    ),
    start: ghost(groups[0]),
    via: ghost(groups[3]),
    goal: ghost(groups[1]),
  };
  return { materials, touching, toLamp: lamp.toLamp };
}

export type BodyLook = ReturnType<typeof createBodyMaterials>;
