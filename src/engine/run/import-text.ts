import type { FirstGoal, FirstMotion } from '../kinds/mechanism/first-motion.ts';
import type { Robot } from '../robots/model.ts';
import type { RobotField } from '../robots/robot-field.ts';

const json = (value: unknown): string => JSON.stringify(value).replace(/[\u2028\u2029]/g, ' ');

/** A robot's names go into comments only as JSON, which has no line breaks. */
function quotedList(names: Iterable<string>): string {
  return [...new Set(names)].slice(0, 8).map(json).join(', ');
}

function block(key: string, entries: object, comments: Record<string, string> = {}): string[] {
  const lines = Object.entries(entries)
    .filter(([, value]) => value !== undefined)
    .flatMap(([name, value]) => [
      ...(Object.hasOwn(comments, name) ? [`  // ${comments[name]}`] : []),
      `  ${json(name)}: ${json(value)},`,
    ]);
  return [`"${key}": {`, ...lines.map((line, i) => (i < lines.length - 1 ? line : line.slice(0, -1))), '},'];
}

/** A problem file for a robot, with comments on what to change. */
export function importedText(
  field: RobotField,
  robot: Robot,
  motion: FirstMotion,
  goal: FirstGoal,
  guessed: readonly string[],
): string {
  const { groups, poses } = robot;
  const some = groups.size
    ? json([...groups.keys()][0])
    : `[${quotedList(Object.keys(motion.start).slice(0, 2))}]`;
  const lines = [
    '"version": 1,',
    '"kind": "mechanism",',
    `"name": ${json(robot.name)},`,
    '',
    '// Paths are relative to this file. "origin" places the robot, and "base": "planar" or "floating" frees it.',
    ...block(
      'robot',
      field,
      guessed.length ? { args: `Check these: ${quotedList(guessed)} had to be guessed.` } : {},
    ),
    '',
    '// Every joint moves. "move" names some, and holds the others where the start has them.',
    ...(groups.size ? [`// The SRDF's groups are ${quotedList(groups.keys())}.`] : []),
    motion.hasLoops
      ? '// It must name every joint of a loop that is to move, driven or not.'
      : `// "move": ${some},`,
    '',
    '// In radians and metres.',
    ...(poses.length
      ? [
          `// A named pose will do too, as in "start": ${json(poses[0].name)}. There are ${quotedList(poses.map(({ name }) => name))}.`,
        ]
      : []),
    ...(motion.hasLoops
      ? ['// Give only the joints that you drive, and the others are set to close the loops.']
      : []),
    ...block('start', motion.start),
    '',
    '// For the pose of a link, replace "goal" with:',
    `// "goals": [{ "tasks": [{ "link": ${json(motion.tool)}, "target": { "xyz": [${goal.toolAt.join(', ')}] }, "free": ["roll", "pitch", "yaw"] }] }],`,
    ...block('goal', goal.state),
    '',
    ...(motion.skip.length
      ? [
          '// No start was found without a contact. These touch at this one, and are not tested. Check that they may.',
          `"collision": { "skip": ${json(motion.skip)} },`,
          '',
        ]
      : []),
    '// Obstacles, such as { "type": "box", "size": [0.2, 0.2, 0.2], "xyz": [0.5, 0, 0.1] }',
    '// or { "type": "mesh", "file": "shelf.stl", "scale": 0.001 }.',
    '"world": []',
  ];
  return `{\n${lines.map((line) => line && `  ${line}`).join('\n')}\n}\n`;
}
