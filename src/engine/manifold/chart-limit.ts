/**
 * Why a chart could not take a walk any further: one of its three settings, a hole beyond its borders, or a
 * step that failed, as at a crease or a singular point.
 */
export const CHART_LIMITS = ['epsilon', 'alpha', 'radius', 'hole', 'rough'] as const;
export type ChartLimit = (typeof CHART_LIMITS)[number];
