/** The pulls are settled once a sweep moves no peg's point by more than this share of the clearance. */
const SETTLED = 0.1;
const MOST_SWEEPS = 40;

/**
 * The forces with which pegs hold a string: none is negative, and each peg either has its level or pulls nothing.
 * They are the multipliers of a quadratic program, found one at a time by Hildreth's method.
 */
export class Pulls {
  /** Ordinary arrays: most strings have too few pegs for typed ones to pay for their allocation. */
  readonly forces: number[] = [];
  /** How far the string falls short of each peg's level. */
  private readonly lacks: number[] = [];
  private readonly couplings: number[][] = [];

  clear(): void {
    this.forces.length = this.lacks.length = this.couplings.length = 0;
  }

  /**
   * `lack` is that of the string with no pulls. `couplings` has, for each earlier peg and then for this one, how far
   * a unit pull there lifts the string here.
   */
  add(lack: number, couplings: number[]): void {
    const { forces } = this;
    for (let other = 0; other < forces.length; other++) {
      this.couplings[other].push(couplings[other]);
      lack -= couplings[other] * forces[other];
    }
    this.couplings.push(couplings);
    this.lacks.push(lack);
    forces.push(0);
  }

  settle(clearance: number): void {
    const { forces, lacks, couplings } = this;
    const count = forces.length;
    for (let sweep = 0, moved = Infinity; sweep < MOST_SWEEPS && moved > SETTLED * clearance; sweep++) {
      moved = 0;
      for (let peg = count - 1; peg >= 0; peg--) {
        const row = couplings[peg];
        const change = Math.max(-forces[peg], lacks[peg] / row[peg]);
        if (change === 0) continue;
        forces[peg] += change;
        moved = Math.max(moved, Math.abs(change) * row[peg]);
        for (let other = 0; other < count; other++) lacks[other] -= change * row[other];
      }
    }
  }
}
