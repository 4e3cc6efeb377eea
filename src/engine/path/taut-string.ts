import { Pulls } from './pulls.ts';

/** How far a string of length 1 gives at one place under a unit pull at another. */
const give = (a: number, b: number): number => (a < b ? a * (1 - b) : b * (1 - a));

/**
 * The curve x(s) between two ends, over s from 0 to 1, that has the least ∫|x′|² and keeps to some pegs. A peg
 * demands normal · x(place) ≥ level. The curve is the straight line plus each peg's pull along its normal, so it has
 * a corner at each peg that holds it.
 */
export class TautString {
  private from: Float64Array;
  private to: Float64Array;
  /** Ordinary arrays: most strings have too few pegs for typed ones to pay for their allocation. */
  private readonly normals: number[] = [];
  private readonly places: number[] = [];
  private readonly pulls = new Pulls();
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
    this.normals.length = this.places.length = this.order.length = 0;
    this.pulls.clear();
  }

  /** The normal has unit length, and the place is strictly between 0 and 1. */
  addPeg(place: number, normal: Float64Array, level: number): void {
    const { size, normals, places, from, to, order } = this;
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
      row.push(cosine * give(place, places[other]));
    }
    row.push(give(place, place));
    this.pulls.add(lack, row);
    let at = order.push(peg) - 1;
    for (; at > 0 && places[order[at - 1]] > place; at--) order[at] = order[at - 1];
    order[at] = peg;
  }

  settle(clearance: number): void {
    this.pulls.settle(clearance);
  }

  /** The places of the corners, in order, with 0 and 1. */
  corners(): number[] {
    const corners = [0];
    for (const peg of this.order) {
      if (this.pulls.forces[peg] > 0 && this.places[peg] > corners[corners.length - 1])
        corners.push(this.places[peg]);
    }
    corners.push(1);
    return corners;
  }

  pointAt(place: number, out: Float64Array): Float64Array {
    const { size, from, to, normals, pulls } = this;
    for (let i = 0; i < size; i++) out[i] = place < 1 ? from[i] + place * (to[i] - from[i]) : to[i];
    for (let peg = 0; peg < this.count; peg++) {
      const shift = pulls.forces[peg] * give(place, this.places[peg]);
      if (shift > 0) for (let i = 0; i < size; i++) out[i] += shift * normals[peg * size + i];
    }
    return out;
  }
}
