import { create } from 'zustand';
import type { Aim, Rig, Stop, Trial } from '../../worker/robot/protocol.ts';

export interface RobotState {
  /** Null unless the problem is a mechanism. */
  readonly rig: Rig | null;
  /** The name of the stop that has the handle and the sliders. */
  readonly selected: string;
  /** Whether they are shown. Null until the user chooses. */
  readonly posing: boolean | null;
  /** Where the user is pulling that stop. */
  readonly aim: Aim | null;
  /** How far it got, until the document changes by other means. */
  readonly trial: Trial | null;
  readonly degrees: boolean;
}

export const useRobot = create<RobotState>(() => ({
  rig: null,
  selected: 'Goal',
  posing: null,
  aim: null,
  trial: null,
  degrees: true,
}));

export function selectedStop({ rig, selected }: RobotState): Stop | undefined {
  return rig?.stops.find(({ name }) => name === selected) ?? rig?.stops.find(({ kind }) => kind === 'goal');
}

/** The trial that the robot stands in: while it is pulled, and afterwards if it is stuck in something. */
export function heldTrial({ aim, trial }: RobotState): Trial | null {
  return aim || trial?.verdict === 'blocked' ? trial : null;
}
