/** Up to four points, cut down after each addition to the face that lies nearest the origin. */
export class Simplex {
  /** The point of the simplex nearest the origin, and its squared distance. */
  readonly nearest = new Float64Array(3);
  square = Infinity;

  private readonly points = new Float64Array(12);
  /** Three times the number of points. Points are named by where they start in `points`. */
  private end = 0;
  /** A bit at the start of each point of the nearest face. */
  private face = 0;

  clear(): void {
    this.end = 0;
    this.square = Infinity;
  }

  /** Adds the point a − b. False if that brings the simplex no nearer, or puts the origin inside. */
  add(a: Float64Array, b: Float64Array): boolean {
    const { points, end } = this;
    for (let i = 0; i < 3; i++) points[end + i] = a[i] - b[i];
    this.face = 0;
    if (end === 0) this.offer(points[0], points[1], points[2], 1);
    else if (end === 3) this.offerEdge(0, 3);
    else if (end === 6) this.offerTriangle(0, 3, 6);
    else this.offerTetrahedron();
    if (this.face === 0) return false;
    this.end = 0;
    for (let at = 0; at <= end; at += 3) {
      if (this.face & (1 << at)) for (let i = 0; i < 3; i++) points[this.end++] = points[at + i];
    }
    return true;
  }

  private offer(x: number, y: number, z: number, face: number): void {
    const square = x * x + y * y + z * z;
    if (!(square < this.square)) return;
    this.square = square;
    this.face = face;
    this.nearest[0] = x;
    this.nearest[1] = y;
    this.nearest[2] = z;
  }

  private offerEdge(a: number, b: number): void {
    const p = this.points;
    const x = p[b] - p[a];
    const y = p[b + 1] - p[a + 1];
    const z = p[b + 2] - p[a + 2];
    const t = -(p[a] * x + p[a + 1] * y + p[a + 2] * z) / (x * x + y * y + z * z);
    if (t > 0 && t < 1) this.offer(p[a] + t * x, p[a + 1] + t * y, p[a + 2] + t * z, (1 << a) | (1 << b));
    else if (t >= 1) this.offer(p[b], p[b + 1], p[b + 2], 1 << b);
    else this.offer(p[a], p[a + 1], p[a + 2], 1 << a);
  }

  /** c is the newest point. The edge without it was no nearer than the simplex already is. */
  private offerTriangle(a: number, b: number, c: number): void {
    const p = this.points;
    const ux = p[a] - p[c];
    const uy = p[a + 1] - p[c + 1];
    const uz = p[a + 2] - p[c + 2];
    const vx = p[b] - p[c];
    const vy = p[b + 1] - p[c + 1];
    const vz = p[b + 2] - p[c + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const area = nx * nx + ny * ny + nz * nz;
    // With m = n × c, the origin's foot on the plane is c + (s·u + t·v) / area.
    const mx = ny * p[c + 2] - nz * p[c + 1];
    const my = nz * p[c] - nx * p[c + 2];
    const mz = nx * p[c + 1] - ny * p[c];
    const s = -(mx * vx + my * vy + mz * vz);
    const t = mx * ux + my * uy + mz * uz;
    if (s > 0 && t > 0 && s + t < area) {
      const height = (nx * p[c] + ny * p[c + 1] + nz * p[c + 2]) / area;
      this.offer(height * nx, height * ny, height * nz, (1 << a) | (1 << b) | (1 << c));
    } else {
      this.offerEdge(a, c);
      this.offerEdge(b, c);
    }
  }

  /** Tries each face at the newest point that has the origin on its outer side. */
  private offerTetrahedron(): void {
    const volumeA = this.volume(3, 6, 9);
    const volumeB = this.volume(6, 0, 9);
    const volumeC = this.volume(0, 3, 9);
    const whole = volumeA + volumeB + volumeC - this.volume(0, 3, 6);
    if (volumeA * whole <= 0) this.offerTriangle(3, 6, 9);
    if (volumeB * whole <= 0) this.offerTriangle(6, 0, 9);
    if (volumeC * whole <= 0) this.offerTriangle(0, 3, 9);
  }

  /** The triple product a · (b × c). */
  private volume(a: number, b: number, c: number): number {
    const p = this.points;
    const x = p[b + 1] * p[c + 2] - p[b + 2] * p[c + 1];
    const y = p[b + 2] * p[c] - p[b] * p[c + 2];
    const z = p[b] * p[c + 1] - p[b + 1] * p[c];
    return p[a] * x + p[a + 1] * y + p[a + 2] * z;
  }
}
