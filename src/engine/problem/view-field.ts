import * as z from 'zod';

const index = z.int().min(0);
const coordinate = z.union([z.number(), z.string()]);

/** The `view` field of a problem file of any kind. It changes the picture, never the plan. */
export const viewSchema = z
  .strictObject({
    mode: z.enum(['workspace', 'state', 'both']).describe('The view that opens first.'),
    axes: z.array(z.string()).min(1).max(3).describe('The variables along the axes of the state-space view.'),
    from: z.array(z.number()).length(3).describe('The direction from which the camera looks.'),
    focus: z
      .array(z.array(z.number()).length(3))
      .length(2)
      .describe('Two corners of the box that the workspace view frames.'),
    cut: z.array(index).describe('The `where` obstacles, counted from 0, to cut out of the surface.'),
    joints: z
      .array(z.array(coordinate).min(2).max(3))
      .min(1)
      .describe('The joints of a manipulator: two or three formulas each, giving its position.'),
    links: z
      .array(z.array(index).length(2))
      .describe('Pairs of joints, counted from 0. By default each joint is linked to the next.'),
    tip: index.describe('The joint whose trace stands for the manipulator. By default the last.'),
  })
  .partial();

export type ViewField = z.infer<typeof viewSchema>;
