/** The hues are those of Okabe and Ito, which readers with any common colour blindness can tell apart. */
const LIGHT = {
  background: '#fbfaf7',
  ink: '#23272e',
  faint: '#6d727a',
  guide: '#c9cacb',
  surface: '#ebe9e3',
  veil: '#8fb0c4',
  world: '#bdbcb8',
  /** How strongly the surface is shaded. */
  contrast: 0.36,
  ground: '#f3f1ec',
  /** How much light a shadow takes. */
  shade: 0.27,
  /** The opacity of a robot at its start and goal. */
  ghost: 0.3,
  alarm: '#e5202e',
  obstacle: '#7b828e',
  body: '#7f92a8',
  path: '#16181d',
  halo: '#ffffff',
  marker: '#f0e442',
  hole: '#c2267d',
  selection: '#009e73',
  cheap: '#f4f2ea',
  costly: '#6b4f96',
  limits: { epsilon: '#009e73', alpha: '#e69f00', radius: '#56b4e9', hole: '#c2267d', rough: '#4b5563' },
  groups: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#8a6d3b', '#7a7a7a'],
};

export type Palette = typeof LIGHT;

const DARK: Palette = {
  background: '#14171c',
  ink: '#dfe3e8',
  faint: '#9199a4',
  guide: '#3d444e',
  surface: '#3c434e',
  veil: '#5d7f96',
  world: '#596270',
  contrast: 0.75,
  ground: '#272c34',
  shade: 0.4,
  ghost: 0.48,
  alarm: '#ff3b47',
  obstacle: '#8f97a4',
  body: '#b4c2d3',
  path: '#ffffff',
  halo: '#0b0d10',
  marker: '#f0e442',
  hole: '#ff6fb5',
  selection: '#2fd6a3',
  cheap: '#2c323b',
  costly: '#a88bdb',
  limits: { epsilon: '#2fc79a', alpha: '#f0e442', radius: '#7f8cff', hole: '#ff6fb5', rough: '#dfe3e8' },
  groups: ['#56b4e9', '#f5a31a', '#2fc79a', '#e08fbd', '#f0e442', '#7f8cff', '#ff7a52', '#b5b5b5'],
};

export const PALETTES = { light: LIGHT, dark: DARK } as const;
