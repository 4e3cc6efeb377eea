import { dot, orthonormalise } from '../math/arrays.ts';
import { triple, type Vector3 } from '../math/vector3.ts';
import { clipPolygon, regularPolygon, type Polygon } from './polygon.ts';
import { rowsOf, type Projector } from './projector.ts';

const CORNERS = 16;

/**
 * A chart in a slice: its disc, less what its borders cut off. Of a chart of more than two dimensions this is
 * the section through its centre that shows most along the axes.
 */
export class ChartShape {
  readonly centre: Vector3;
  /** Two directions in the chart's coordinates, and each as it runs in the scene. */
  private readonly section: number[][];
  private readonly spans: Vector3[];
  private polygon: Polygon;

  constructor(
    { axes, placement, place }: Projector,
    centre: Float64Array,
    basis: Float64Array,
    radius: number,
  ) {
    const tangents = rowsOf(basis, centre.length);
    const shadows = axes.map((axis) => tangents.map((tangent) => tangent[axis]));
    const strongest = shadows.map((shadow) => shadow.slice());
    const count = orthonormalise(strongest, Math.min(2, axes.length, tangents.length), 1e-9);
    this.section = [0, 1].map((i) => (i < count ? strongest[i] : tangents.map(() => 0)));
    this.spans = this.section.map((way) =>
      triple((i) => (shadows[i] ? dot(shadows[i], way) * placement.scale[i] : 0)),
    );
    this.centre = place(centre);
    this.polygon = regularPolygon(CORNERS, radius);
  }

  /** Keeps `normal · u ≤ limit`, and tells whether that changed the shape. */
  clip(normal: Float64Array, limit: number): boolean {
    const before = this.polygon;
    this.polygon = clipPolygon(before, dot(this.section[0], normal), dot(this.section[1], normal), limit);
    return this.polygon !== before;
  }

  corners(): Vector3[] {
    const { centre, polygon } = this;
    const [u, v] = this.spans;
    return Array.from({ length: polygon.length / 2 }, (_, n) =>
      triple((i) => centre[i] + polygon[2 * n] * u[i] + polygon[2 * n + 1] * v[i]),
    );
  }
}
