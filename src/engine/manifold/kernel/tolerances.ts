/** Lengths in units of δ. */

/** What a solved path promises. */
export const PROMISED = { residual: 1e-4, longestStep: 2, meanStep: 1.2 } as const;

/** Projection aims inside the promise, which leaves room for clamping to a bound. */
export const PROJECTED = 5e-5;
export const CLAMPED = 2e-5;

/** Sheets that come this close count as meeting. */
export const MEETING_GAP = 4e-4;

/** The largest sideways jump, doubled, that a step may hide between parallel sheets. */
export const SIDESTEP = 4e-3;

/** The spacing of waypoints: just inside the promised mean. */
export const SPACING = 1.15;
