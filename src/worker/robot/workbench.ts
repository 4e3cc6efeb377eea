// The worker's side of posing a mechanism. It is loaded only when one is opened.
import { InputError } from '../../engine/input/error.ts';
import type { JsonObject } from '../../engine/input/json.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import type { Load } from './fitting.ts';
import { Poser } from './poser.ts';
import type { Recipe, Rig, RobotQuestions } from './protocol.ts';
import { cook } from './recipes.ts';
import { describeRig } from './rig.ts';
import { Trials } from './trials.ts';

export class Workbench {
  private readonly trials = new Trials();
  private shown: { poser: Poser; rig: Rig; path?: Float64Array } | null = null;

  /** Takes up a problem, or the path that was found for it. */
  show(problem: Problem, path?: Float64Array): Rig | null {
    const poser = problem === this.shown?.poser.problem ? this.shown.poser : Poser.of(problem);
    this.shown = poser && { poser, path, rig: describeRig(poser, path) };
    return this.shown?.rig ?? null;
  }

  pose({ stop: name, from, aim }: RobotQuestions['pose']['asks']): RobotQuestions['pose']['answer'] {
    const stop = this.shown?.rig.stops.find((each) => each.name === name);
    if (!this.shown || stop?.state.length !== from.length) return null;
    return this.trials.attempt(this.shown.poser, stop, from, aim);
  }

  async make(recipe: Recipe, typed: () => JsonObject, load: Load): Promise<RobotQuestions['make']['answer']> {
    if (!this.shown) return null;
    const { poser, rig, path } = this.shown;
    try {
      return { edits: await cook({ poser, stops: rig.stops, path, load }, recipe, typed) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { failure: error.field.length ? `That change was not made, as ${error.reason}` : error.reason };
    }
  }
}
