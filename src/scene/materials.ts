import {
  Color,
  DoubleSide,
  GreaterDepth,
  LinearSRGBColorSpace,
  ShaderMaterial,
  Vector2,
  type ShaderMaterialParameters,
} from 'three';
import { CHART_LIMITS } from '../engine/manifold/chart-limit.ts';
import type { Palette } from '../store/view/palette.ts';
import { LIMIT_DIGIT } from '../worker/batch.ts';
import { DOT, GROUP_COLORS, PLAIN, STROKE, SURFACE } from './shaders.ts';

/** Uniforms that all materials share. */
export const SHARED = {
  viewport: { value: new Vector2(1, 1) },
  pixelRatio: { value: 1 },
  relief: { value: 0 },
};

/** From first drawn to last. Everything counts as transparent, so that this alone decides the order. */
const ORDER = [
  'solid',
  'guide',
  'veil',
  'charts',
  'trees',
  'boxes',
  'path',
  'ghosts',
  'marks',
  'labels',
] as const;
type Order = (typeof ORDER)[number];

export function rankOf(order: Order): number {
  return 100 * ORDER.indexOf(order);
}

/** A colour with its sRGB numbers left as they are. */
export function rawColor(style: string): Color {
  return new Color().setStyle(style, LinearSRGBColorSpace);
}

export type Material = ShaderMaterial & { readonly order: number };

type Maker = (
  shader: Pick<ShaderMaterialParameters, 'vertexShader' | 'fragmentShader'>,
  order: Order,
  styles: readonly string[],
  values?: Record<string, unknown>,
  options?: ShaderMaterialParameters,
) => Material;

/** Within an order, materials are drawn as they were made. */
export function materialMaker(): Maker {
  let made = 0;
  return (shader, order, styles, values = {}, options = {}) => {
    const colors = Array.from({ length: GROUP_COLORS }, (_, i) => rawColor(styles[i % styles.length]));
    const all = {
      opacity: 1,
      digit: 1,
      cap: 0,
      fill: 1,
      gloss: 0,
      ownColor: 0,
      poses: null,
      colors,
      ...values,
    };
    const uniforms = {
      ...SHARED,
      ...Object.fromEntries(Object.entries(all).map(([name, value]) => [name, { value }])),
    };
    const common = {
      transparent: true,
      side: DoubleSide,
      forceSinglePass: true,
      depthWrite: order === 'solid',
    };
    const material = new ShaderMaterial({ ...shader, ...common, uniforms, ...options });
    return Object.assign(material, { order: rankOf(order) + made++ });
  };
}

/** Every material of the scene. They outlive runs and problems, so no shader is compiled while a run streams. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- `Materials` is inferred from it.
export function createMaterials(palette: Palette) {
  const make = materialMaker();
  const { groups, ink, halo, obstacle, surface, contrast } = palette;
  const onTop = { depthTest: false };
  const matte = { contrast, gloss: 0.03 };
  // The fill and the edges, and both again where the surface hides them.
  const charts = (colors: readonly string[], digit: number): Material[] => [
    make(PLAIN, 'charts', colors, { digit }),
    make(PLAIN, 'charts', colors, { digit, opacity: 0.3 }),
    make(PLAIN, 'charts', colors, { digit }, { depthFunc: GreaterDepth }),
    make(PLAIN, 'charts', colors, { digit }, { depthFunc: GreaterDepth }),
  ];
  return {
    surface: make(SURFACE, 'solid', [surface], matte),
    costSurface: make(SURFACE, 'solid', [palette.cheap, palette.costly], matte),
    painted: make(SURFACE, 'solid', [obstacle], matte),
    surfaceVeil: make(SURFACE, 'veil', [palette.veil], { contrast: 0.9, opacity: 0.17 }),
    costVeil: make(SURFACE, 'veil', [palette.cheap, palette.costly], { ...matte, opacity: 0.45 }),
    wall: make(SURFACE, 'veil', [obstacle], { contrast: 0.6, opacity: 0.45 }),
    paintedVeil: make(SURFACE, 'veil', [obstacle], { contrast: 0.6, opacity: 0.14 }),
    rim: make(STROKE, 'veil', [ink], { size: 2.2, cap: 1, opacity: 0.85 }),
    outline: make(STROKE, 'veil', [ink], { size: 1.1, opacity: 0.55 }),
    faintOutline: make(STROKE, 'veil', [ink], { size: 1, opacity: 0.25 }),
    freeCurve: make(STROKE, 'veil', [palette.guide], { size: 6, cap: 1 }),
    blockedCurve: make(STROKE, 'veil', [obstacle], { size: 6, cap: 1 }),
    grid: make(PLAIN, 'guide', [palette.guide], { opacity: 0.55 }),
    axis: make(STROKE, 'guide', [ink], { size: 1, opacity: 0.5 }),
    box: make(SURFACE, 'boxes', [obstacle], { contrast: 0.6, opacity: 0.26, relief: 0 }),
    boxEdges: make(STROKE, 'boxes', [obstacle], { size: 1.2, opacity: 0.9 }),
    chartsByTree: charts(groups, 1),
    chartsByLimit: charts(
      [palette.guide, ...CHART_LIMITS.map((limit) => palette.limits[limit])],
      LIMIT_DIGIT,
    ),
    setFill: make(PLAIN, 'charts', groups, { opacity: 0.1 }),
    setEdges: make(STROKE, 'trees', groups, { size: 2.5, cap: 1 }),
    setPoints: make(DOT, 'marks', groups, { size: 13, rim: rawColor(halo) }, onTop),
    selectedFill: make(PLAIN, 'marks', [palette.selection], { opacity: 0.55 }, onTop),
    neighbourEdges: make(STROKE, 'marks', [palette.selection], { size: 2, cap: 1 }, onTop),
    tree: make(STROKE, 'trees', groups, { size: 1.6 }),
    hiddenTree: make(STROKE, 'trees', groups, { size: 1.2, opacity: 0.16 }, { depthFunc: GreaterDepth }),
    trace: make(STROKE, 'trees', groups, { size: 1.1 }),
    denseTree: make(PLAIN, 'trees', groups),
    holes: make(DOT, 'marks', groups, { size: 11, fill: 0, rim: rawColor(palette.hole) }),
    hiddenPath: make(
      STROKE,
      'path',
      [palette.path],
      { size: 3.5, opacity: 0.55 },
      { depthFunc: GreaterDepth },
    ),
    pathHalo: make(STROKE, 'path', [halo], { size: 7.5, cap: 1 }),
    path: make(STROKE, 'path', [palette.path], { size: 4, cap: 1 }),
    ends: make(DOT, 'marks', groups, { size: 21, rim: rawColor(halo) }, onTop),
    endDots: make(DOT, 'marks', groups, { size: 9, rim: rawColor(halo) }),
    marker: make(DOT, 'marks', [palette.marker], { size: 13, rim: rawColor('#16181d') }, onTop),
    centre: make(DOT, 'marks', [palette.selection], { size: 12, rim: rawColor(halo) }, onTop),
  };
}

export type Materials = ReturnType<typeof createMaterials>;
