// A box is 15 numbers: three axes, the centre, and the half-widths along the axes.
export const BOX_SIZE = 15;
export const CENTRE = 9;
export const HALF = 12;

/** The axes of a box come from about this many of its triangles. Its extent comes from all. */
const SAMPLE = 48;
const SWEEPS = 4;

/** Fits boxes around runs of triangles. */
export class BoxFitter {
  private readonly moments = new Float64Array(9);
  private readonly mean = new Float64Array(3);
  private readonly principal = new Float64Array(BOX_SIZE);

  constructor(
    private readonly vertices: Float64Array,
    private readonly corners: Uint32Array,
  ) {}

  /**
   * Fits the box at `at` around the corners from `first` to `end`. It keeps the axes it has unless the principal
   * axes do better, as they don't for a cube.
   */
  fit(boxes: Float64Array, at: number, first: number, end: number): void {
    const { principal } = this;
    this.findMoments(first, end);
    this.diagonalise();
    if (this.measure(principal, 0, first, end) < this.measure(boxes, at, first, end))
      boxes.set(principal, at);
  }

  private findMoments(first: number, end: number): void {
    const { vertices, corners, moments, mean } = this;
    const stride = 3 * Math.ceil((end - first) / (3 * SAMPLE));
    const origin = 3 * corners[first];
    moments.fill(0);
    mean.fill(0);
    let count = 0;
    for (let triangle = first; triangle < end; triangle += stride) {
      for (let corner = 0; corner < 3; corner++, count++) {
        const at = 3 * corners[triangle + corner];
        for (let i = 0; i < 3; i++) {
          const offset = vertices[at + i] - vertices[origin + i];
          mean[i] += offset;
          for (let j = 0; j < 3; j++)
            moments[3 * i + j] += offset * (vertices[at + j] - vertices[origin + j]);
        }
      }
    }
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) moments[3 * i + j] -= (mean[i] * mean[j]) / count;
  }

  /** Jacobi's rotations, which leave the axes orthonormal whether or not they have converged. */
  private diagonalise(): void {
    const { moments, principal } = this;
    for (let i = 0; i < 9; i++) principal[i] = i % 4 ? 0 : 1;
    for (let turn = 0; turn < 3 * SWEEPS; turn++) {
      const p = turn % 3;
      const q = (turn + 1) % 3;
      const ratio = (moments[4 * q] - moments[4 * p]) / (2 * moments[3 * p + q]);
      if (!(Math.abs(ratio) < 1e8)) continue;
      const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
      const cosine = 1 / Math.sqrt(tangent * tangent + 1);
      const sine = tangent * cosine;
      rotateRows(moments, 3 * p, 3 * q, 1, cosine, sine);
      rotateRows(moments, p, q, 3, cosine, sine);
      rotateRows(principal, 3 * p, 3 * q, 1, cosine, sine);
    }
  }

  /** Sets the centre and the half-widths for the box's axes, and gives an eighth of its area. */
  private measure(box: Float64Array, at: number, first: number, end: number): number {
    const { vertices, corners } = this;
    box.fill(0, at + CENTRE, at + HALF);
    for (let axis = 0; axis < 3; axis++) {
      const x = box[at + 3 * axis];
      const y = box[at + 3 * axis + 1];
      const z = box[at + 3 * axis + 2];
      let low = Infinity;
      let high = -Infinity;
      for (let corner = first; corner < end; corner++) {
        const vertex = 3 * corners[corner];
        const height = x * vertices[vertex] + y * vertices[vertex + 1] + z * vertices[vertex + 2];
        if (height < low) low = height;
        if (height > high) high = height;
      }
      for (let i = 0; i < 3; i++) box[at + CENTRE + i] += (box[at + 3 * axis + i] * (low + high)) / 2;
      box[at + HALF + axis] = (high - low) / 2;
    }
    const half = at + HALF;
    return box[half] * box[half + 1] + box[half + 1] * box[half + 2] + box[half + 2] * box[half];
  }
}

function rotateRows(
  matrix: Float64Array,
  p: number,
  q: number,
  step: number,
  cosine: number,
  sine: number,
): void {
  for (let i = 0; i < 3 * step; i += step) {
    const first = matrix[p + i];
    const second = matrix[q + i];
    matrix[p + i] = cosine * first - sine * second;
    matrix[q + i] = sine * first + cosine * second;
  }
}
