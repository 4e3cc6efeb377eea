/** The pulls are settled once a sweep moves no peg's point by more than this share of the clearance. */
const SETTLED = 0.1;
const MOST_SWEEPS = 40;

/** How far a string of length 1 gives at one place under a unit pull at another. */
const give = (a: number, b: number): number => (a < b ? a * (1 - b) : b * (1 - a));

/**
 * The curve x(s) between two ends, over s from 0 to 1, that has the least ∫|x′|² and keeps to some pegs. A peg
 * demands normal · x(place) ≥ level. The curve is the straight line plus each peg's pull along its normal, so it has
 * a corner at each peg that holds it. The pulls are found one at a time, by Hildreth's method.
 */
export class TautString {
  private from: Float64Array;
  private to: Float64Array;
  /** Ordinary arrays: most strings have too few pegs for typed ones to pay for their allocation. */
  private readonly normals: number[] = [];
  private readonly places: number[] = [];
  private readonly pulls: number[] = [];
  /** How far the curve falls short of each peg's level. */
  private readonly lacks: number[] = [];
  /** How far a unit pull at one peg lifts the curve at each other. */
  private readonly couplings: number[][] = [];
  /** The pegs by place. */
  private readonly order: number[] = [];

  constructor(private readonly size: number) {
    this.from = this.to = new Float64Array(size);
  }

  get count(): number {
    return this.places.length;
  }

  /** Begins anew, with no pegs. */
  stretch(from: Float64Array, to: Float64Array): void {
    this.from = from;
    this.to = to;
    for (const list of [this.normals, this.places, this.pulls, this.lacks, this.couplings, this.order])
      list.length = 0;
  }

  /** The normal has unit length, and the place is strictly between 0 and 1. */
  addPeg(place: number, normal: Float64Array, level: number): void {
    const { size, normals, places, pulls, couplings, from, to, order } = this;
    const peg = places.push(place) - 1;
    const row: number[] = [];
    let lack = level;
    for (let i = 0; i < size; i++) {
      normals.push(normal[i]);
      lack -= normal[i] * (from[i] + place * (to[i] - from[i]));
    }
    for (let other = 0; other < peg; other++) {
      let cosine = 0;
      for (let i = 0; i < size; i++) cosine += normal[i] * normals[other * size + i];
      const coupling = cosine * give(place, places[other]);
      row.push(coupling);
      couplings[other].push(coupling);
      lack -= coupling * pulls[other];
    }
    row.push(give(place, place));
    couplings.push(row);
    pulls.push(0);
    this.lacks.push(lack);
    let at = order.push(peg) - 1;
    for (; at > 0 && places[order[at - 1]] > place; at--) order[at] = order[at - 1];
    order[at] = peg;
  }

  settle(clearance: number): void {
    const { count, pulls, lacks, couplings } = this;
    for (let sweep = 0, moved = Infinity; sweep < MOST_SWEEPS && moved > SETTLED * clearance; sweep++) {
      moved = 0;
      for (let peg = count - 1; peg >= 0; peg--) {
        const row = couplings[peg];
        const change = Math.max(-pulls[peg], lacks[peg] / row[peg]);
        if (change === 0) continue;
        pulls[peg] += change;
        moved = Math.max(moved, Math.abs(change) * row[peg]);
        for (let other = 0; other < count; other++) lacks[other] -= change * row[other];
      }
    }
  }

  /** The places of the corners, in order, with 0 and 1. */
  corners(): number[] {
    const corners = [0];
    for (const peg of this.order) {
      if (this.pulls[peg] > 0 && this.places[peg] > corners[corners.length - 1])
        corners.push(this.places[peg]);
    }
    corners.push(1);
    return corners;
  }

  pointAt(place: number, out: Float64Array): Float64Array {
    const { size, from, to, normals, pulls } = this;
    for (let i = 0; i < size; i++) out[i] = place < 1 ? from[i] + place * (to[i] - from[i]) : to[i];
    for (let peg = 0; peg < this.count; peg++) {
      const shift = pulls[peg] * give(place, this.places[peg]);
      if (shift > 0) for (let i = 0; i < size; i++) out[i] += shift * normals[peg * size + i];
    }
    return out;
  }
}
