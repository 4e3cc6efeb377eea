import { expect, it } from 'vitest';
import { jsonDocuments, readPath } from './read-path.ts';

const read = (text) => readPath(text, ['x', 'y'], [1, 2.5]);
const PATH = [
  [1, 2.5],
  [3, 4],
];

it.each([
  '[[1, 2.5], [3, 4]]',
  '[{"y": 2.5, "x": 1}, {"x": "3", "y": 4}]',
  '{"variables": ["y", "x"], "path": [[2.5, 1], [4, 3]], "planner": "theirs"}',
  '{"status": 6, "version": "2.1", "path": [[1, 2.5], [3, 4]]}',
  '{"status": {"ok": true}, "version": 3, "waypoints": [{"q": [1, 2.5]}, {"q": [3, 4]}]}',
  '[1, 2.5]\r\n[3, 4]\r\n',
  '{"x": 1, "y": 2.5}\n\n{"x": 3, "y": 4}',
  '1 2.5 \n3 4 \n\n',
  '\ufeffsep=;\nx;y\n1;2,5\n3;4',
  '1,0 2,5\n3,0 4,0',
  'y (m),x [m]\n2.5,1\n4,3',
  'y_m\tx / m\n2.5\t1\n4\t3',
  'y (m) x (m)\n2.5 1\n4 3',
  'y,x\n[m],[m]\n2.5,1\n4,3',
  '# y,x\n2.5,1\n4,3',
  '# y, x\n2.5 1\n4 3',
  '# y x\n2.5,1\n4,3',
  '```csv\nx,y\n1,2.5\n3,4\n```',
])('understands %j, with nothing to note', (text) => {
  expect(jsonDocuments(text)).toEqual([text]);
  expect(read(text)).toMatchObject({ path: PATH, notes: undefined });
});

it.each([
  ['# numpy\n1.0e+00\t2.5\n# pause\n3\t4', 'Skipped lines 1, 3'],
  ['# x is along the wall\n1 2.5\n3 4', 'Skipped line 1'],
  [
    'Run,7\r\n"step","Y","x"\r\n0,2.5,1\r\n1,4,3\r\n,,\r\n',
    'Skipped line 1 as text: "Run 7". Ignored the column "step".',
  ],
  ['x,y,note\n1,2.5,"a, b; ""c""\n5,6"\n3,4,slow; check', 'Ignored the column "note"'],
  ['0,1\n1,2.5\n3,4', 'The headings "0", "1" name no variable'],
  [',0,1\n0,1,2.5\n1,3,4', 'the columns after the index were taken as x, y'],
  ['"","V1","V2"\n"1",1,2.5\n"2",3,4', '"V1", "V2" name no variable'],
  ['[{"x": 1, "y": 2.5, "label": "a"}, {"x": 3, "y": 4, "t": 1}]', 'Ignored the keys "label", "t"'],
  [
    '{"path": [[1, 2.5], [3, 4]], "settings": {"goal_bias": 0.05, "simplifier": "x"}, "times": {}}',
    '"times", "settings"',
  ],
])('understands %j, and says what it passed over', (text, note) => {
  const { path, notes } = read(text);
  expect(path).toEqual(PATH);
  expect(notes.join(' ')).toContain(note);
});

it('takes 0,1 for a waypoint if the path starts there', () => {
  expect(readPath('0,1\n3,4', ['x', 'y'], [0, 1]).path).toHaveLength(2);
});

it('gives the units that a file states, and times in seconds', () => {
  expect(read('t,x,y\nms,deg,m\n0,1,2\n20,3,4')).toMatchObject({ units: ['deg', 'm'], times: [0, 0.02] });
});

it.each([
  ['1 2\n3', 'line 2: a waypoint needs 2 numbers'],
  ['x,z\n1,2', 'no column is headed "y"'],
  ['# x,z\n1,2', 'no column is headed "y"'],
  ['x,y,x\n1,2,3', '2 columns are headed "x"'],
  ['x,y\n1,nan', '"nan" in column 2'],
  ['nan,nan\n1,2', 'line 1: "nan" in column 1'],
  ['l.5,2\n1,2', 'line 1: "l.5" in column 1'],
  ['x,y\n1,2\n#N/A,3', 'line 3: "#N/A"'],
  ['x,y\n,2\n1,2', 'line 2: "" in column 1'],
  ['x,y\n1,1e999', '"1e999" in column 2'],
  ['x,y\n1,5,2', '3 values under 2 headings'],
  ['x,y,note\n1,2,"two\nlines"\n3,4,"open\n5,6,', 'line 4: a cell in quotes is not closed'],
  ['[[1, 2],\n[3]]', '[1] (line 2, column 1)'],
  ['[1, 2]\n[3]', '[1] (line 2, column 1)'],
  ['{"status": "timeout"}', 'the status is "timeout"'],
  ['{"variables": ["a", "b"], "path": []}', 'the problem has x, y'],
  ['{"version": 2, "path": [], "problem": {}, "seed": 1, "stats": {}}', 'version 2'],
  ['', 'no waypoints'],
])('refuses %j', (text, cause) => {
  expect(() => read(text)).toThrow(cause);
});

it('parts results that stand one a line, solved or not', () => {
  expect(jsonDocuments('{"status": "timeout"}\n{"path": [[1]]}')).toHaveLength(2);
  expect(jsonDocuments('{"version":1,"status":"timeout"}\n{"version":1,"status":"timeout"}')).toHaveLength(2);
});
