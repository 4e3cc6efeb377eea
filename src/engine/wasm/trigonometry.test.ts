import { expect, it } from 'vitest';
import { Random } from '../math/random.ts';
import { Memory } from './memory.ts';
import { instantiate, ModuleBuilder } from './module.ts';
import { give } from './statements.ts';
import { trigonometry, waveBatch } from './trigonometry.ts';

it('gives the same sines and cosines in a batch as one by one, and those of Math', () => {
  const COUNT = 5;
  const module = new ModuleBuilder();
  const { run, slots } = waveBatch(module, COUNT);
  module.define({ name: 'batch', takes: [] }, () => run);
  for (const [name, wave] of Object.entries(trigonometry(module)))
    module.define({ name, takes: ['real'], gives: 'real' }, (_, angle) => give(wave(angle)));
  const memory = new Memory(module.statics.size);
  const functions = instantiate(module.compile(), memory);

  const random = new Random(1);
  for (let trial = 0; trial < 50; trial++) {
    const angles = slots.map(({ sin }) => (memory.reals[sin.index] = random.between(-40, 40)));
    functions.batch();
    angles.forEach((angle, i) => {
      for (const name of ['sin', 'cos']) {
        expect(memory.reals[slots[i][name].index]).toBe(functions[name](angle));
        expect(functions[name](angle)).toBeCloseTo(Math[name](angle), 14);
      }
    });
  }
});
