import { useRun } from '../../store/run/actions.ts';

/** Exports keep the names of the command line. The page calls planners and parameters as the Plan tab does. */
export function useEntryTitle(): (label: string) => string {
  const planners = useRun(({ problem }) => problem?.planners) ?? [];
  return (label) => {
    const [key, value] = label.split(' = ');
    if (value === undefined) return planners.find(({ name }) => name === label)?.title ?? label;
    const title =
      planners.flatMap(({ parameters }) => parameters).find((each) => each.key === key)?.label ?? key;
    // Of "k border factor" the symbol will do.
    return `${/^(.) /.exec(title)?.[1] ?? title} = ${value}`;
  };
}
