import { ARRIVED } from '../../../manifold/kernel/walking.ts';
import type { Code } from '../../../wasm/encoding.ts';
import { give, loopWhile, when } from '../../../wasm/statements.ts';
import { intAt, realAt, type Int, type IntSlot, type RealSlot } from '../../../wasm/values.ts';
import type { Arena } from './arena.ts';
import type { Walks } from './walks.ts';

/** An entry of a route: the address of a node, and after it the length of the route up to there. */
export const ENTRY_BYTES = 16;
/** How many entries ahead a shortcut may land, which keeps the work in proportion to the route. */
const HORIZON = 256;
/** A shortcut is worth trying if it saves this share of its own length. */
const LEAST_SAVING = 0.2;
const TRIES = 4;
/** What blocks a shortcut from one entry mostly blocks those from the next few too, so these are passed over. */
const REST_AFTER_FAILURE = 5;

/**
 * Defines `straighten(route, end, longest, budget)`. Following walls makes for long routes, and every needless
 * waypoint costs a projection and a check. It walks across detours, by at most `longest` strides each, until
 * `budget` strides are spent. It writes the addresses of the nodes that remain from `end` on, and gives the
 * address after the last.
 */
export function defineStraightening(
  { module, vectors, kernel, end: nodesEnd, node: record }: Arena,
  walks: Walks,
): void {
  const nodeOf = (entry: Int): IntSlot => intAt(entry);
  const lengthTo = (entry: Int): RealSlot => realAt(entry, 8);

  const longest = module.statics.int()(0);

  /** The entry before `limit` that a shortcut from `entry` would save the most by reaching, or 0. */
  const mostPromising = module.define({ takes: ['int', 'int'], gives: 'int' }, (locals, entry, limit) => {
    const [other, best] = [locals.int(), locals.int()];
    const [direct, saving, most, range] = [locals.real(), locals.real(), locals.real(), locals.real()];
    return [
      range.set(kernel.walking.longestReach.mul(longest.toReal().mul(0.5)).square()),
      other.set(entry.add(2 * ENTRY_BYTES)),
      loopWhile(other.below(limit), [
        direct.set(vectors.squaredDistance(nodeOf(entry), nodeOf(other))),
        when(direct.below(range), [
          saving.set(
            lengthTo(other)
              .sub(lengthTo(entry))
              .sub(direct.sqrt().mul(1 + LEAST_SAVING)),
          ),
          when(saving.above(most), [most.set(saving), best.set(other)]),
        ]),
        other.increase(ENTRY_BYTES),
      ]),
      give(best),
    ];
  });

  module.define(
    { name: 'straighten', takes: ['int', 'int', 'int', 'int'], gives: 'int' },
    (locals, entry, end, strides, budget) => {
      const [limit, landing, tries, node, last, out, rest] = Array.from({ length: 7 }, () => locals.int());
      const keep = (address: Int): Code => [intAt(out).set(address), out.increase(4)];
      const attempt = [
        node.set(nodesEnd),
        last.set(walks.towardsNode(nodeOf(entry), nodeOf(landing), longest)),
        when(
          walks.outcome.equals(ARRIVED),
          [
            loopWhile(node.below(nodesEnd), [keep(node), node.increase(record.size)]),
            entry.set(landing.sub(ENTRY_BYTES)),
            landing.set(0),
          ],
          [
            tries.increase(),
            limit.set(
              entry.add(
                landing
                  .sub(entry)
                  .div(2 * ENTRY_BYTES)
                  .add(1)
                  .mul(ENTRY_BYTES),
              ),
            ),
            landing.set(0),
            when(tries.below(TRIES), landing.set(mostPromising(entry, limit))),
          ],
        ),
      ];
      return [
        longest.set(strides),
        walks.stridesLeft.set(budget),
        out.set(end),
        lengthTo(entry).set(0),
        landing.set(entry.add(ENTRY_BYTES)),
        loopWhile(landing.below(end), [
          limit.set(landing.sub(ENTRY_BYTES)),
          lengthTo(landing).set(
            lengthTo(limit).add(vectors.squaredDistance(nodeOf(limit), nodeOf(landing)).sqrt()),
          ),
          landing.increase(ENTRY_BYTES),
        ]),
        loopWhile(entry.below(end), [
          keep(nodeOf(entry)),
          limit.set(entry.add(HORIZON * ENTRY_BYTES)),
          when(end.below(limit), limit.set(end)),
          tries.set(0),
          when(rest, rest.increase(-1), [
            landing.set(mostPromising(entry, limit)),
            loopWhile(landing.and(walks.stridesLeft.above(0)), attempt),
            when(tries, rest.set(REST_AFTER_FAILURE)),
          ]),
          entry.increase(ENTRY_BYTES),
        ]),
        give(out),
      ];
    },
  );
}
