import { NO_CHART } from '../../manifold/atlas.ts';
import { NO_NODE, type Sink } from '../base/sink.ts';

/** Gives a sink for each planner of a series. Each numbers its nodes and charts from 0, and the watcher hears one count. */
export function renumbered(sink: Sink | null): () => Sink | null {
  if (!sink) return () => null;
  let [nodes, charts] = [0, 0];
  return () => {
    const [firstNode, firstChart] = [nodes, charts];
    const node = (number: number): number => (number === NO_NODE ? number : firstNode + number);
    const chart = (number: number): number => (number === NO_CHART ? number : firstChart + number);
    return {
      node(state, parent, ...rest) {
        nodes++;
        sink.node(state, node(parent), ...rest);
      },
      chart(...all) {
        charts++;
        sink.chart(...all);
      },
      reparent: (child, parent, ...rest) => sink.reparent(node(child), node(parent), ...rest),
      edge: (from, to, ...rest) => sink.edge(node(from), node(to), ...rest),
      border: (owner, neighbour, ...rest) => sink.border(chart(owner), chart(neighbour), ...rest),
      limit: (owner, why) => sink.limit?.(chart(owner), why),
      hole: (state) => sink.hole(state),
      path: (...all) => sink.path(...all),
    };
  };
}
