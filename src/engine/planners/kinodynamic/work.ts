/** A long computation in short pieces, so that a run can stop or draw between any two of them. */
export type Work<Outcome> = Generator<void, Outcome, void>;
