import { setFields, useDocument } from '../document/document.ts';
import { fieldOf, readFields } from '../document/text.ts';
import { runReaches } from '../run/reaches.ts';
import { isRecord } from '../saved/storage.ts';
import { useRobot } from './state.ts';

let requests = 0;

/** Sets a joint that does not move, which the start does by name. Once that has loaded, tells if it was the latest. */
export async function holdJoint(name: string, value: number): Promise<boolean> {
  const request = ++requests;
  const { rig } = useRobot.getState();
  const start = fieldOf(readFields(useDocument.getState().present.setup.text), 'start');
  const byName = rig?.dials.map(({ name, variable }) => [
    name,
    typeof variable === 'number' ? rig.stops[0].state[variable] : variable.held,
  ]);
  const named = isRecord(start) || !byName ? [] : [{ path: ['start'], value: Object.fromEntries(byName) }];
  setFields([...named, { path: ['start', name], value: Number(value.toFixed(6)) }], `held ${name}`);
  await runReaches(({ pending }) => !pending);
  return request === requests;
}
