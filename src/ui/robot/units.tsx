import type { ReactElement } from 'react';
import { useRobot } from '../../store/robot/state.ts';
import { useRun } from '../../store/run/actions.ts';

export interface Unit {
  /** From the file's number to the one shown. */
  readonly factor: number;
  readonly decimals: number;
  readonly symbol: string;
}

export const PLAIN: Unit = { factor: 1, decimals: 4, symbol: '' };
const METRES: Unit = { ...PLAIN, symbol: 'm' };
const DEGREES: Unit = { factor: 180 / Math.PI, decimals: 1, symbol: '°' };
const RADIANS: Unit = { factor: 1, decimals: 3, symbol: 'rad' };

export function useAngleUnit(): Unit {
  return useRobot(({ degrees }) => (degrees ? DEGREES : RADIANS));
}

/** Robots' files are in metres. Any other mechanism has a unit that is not known. */
export function useLengthUnit(): Unit {
  return useRun(({ problem }) => (problem?.file.robot ? METRES : PLAIN));
}

export function shownIn({ factor, decimals }: Unit, value: number): number {
  return Number((value * factor).toFixed(decimals)) + 0;
}

export function AngleUnitSwitch(): ReactElement {
  const degrees = useRobot((robot) => robot.degrees);
  return (
    <button className="link" onClick={() => useRobot.setState({ degrees: !degrees })}>
      {degrees ? 'Show radians' : 'Show degrees'}
    </button>
  );
}
