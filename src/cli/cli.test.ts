import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { beforeAll, describe, expect, it } from 'vitest';
import { PLANNERS } from '../engine/planners/registry.ts';
import { CRANE, ROBOTS_FOLDER } from '../testing/robots.ts';
import { scratchFolder } from '../testing/scratch.ts';
import { SPHERE, WALLED_SPHERE } from '../testing/sphere.ts';

beforeAll(() => build({ configFile: 'vite.engine.config.ts', logLevel: 'error' }));

function cli(line, input = JSON.stringify(SPHERE)) {
  return spawnSync('node', ['dist/cli.js', ...line.split(' ')], { input, encoding: 'utf8' });
}

const resultsOf = ({ stdout }) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('plan', () => {
  it('prints a result a line, each of which repeats from its own problem and seed', () => {
    const ran = cli('plan - --runs 3 --seed -1 --planner atlas-rrt --set k=1.2 --set alpha=pi/8');
    const results = resultsOf(ran);
    expect([ran.status, ...results.map(({ seed }) => seed)]).toEqual([0, -1, 0, 1]);
    expect(results[2].settings).toMatchObject({ k: 1.2, alpha: Math.PI / 8 });
    expect(resultsOf(cli('plan - --seed=1', JSON.stringify(results[2])))[0].path).toEqual(results[2].path);
  });

  it('exits with 1 when a run finds no path', () => {
    const ran = cli('plan - --iterations 20', JSON.stringify(WALLED_SPHERE));
    expect([ran.status, resultsOf(ran)[0].status]).toEqual([1, 'iteration-limit']);
  });

  it.each([
    ['plan moebius', 'Did you mean "mobius"?'],
    ['plan no/such.json', 'no such file'],
    ['plan - --time-limt 1', 'Did you mean "--time-limit"?'],
    ['plan - --runs 0', '--runs: must be a whole number of at least 1'],
    ['plan - --set k', 'KEY=VALUE'],
    ['plan', 'FILE is missing'],
    ['pln -', 'Did you mean "plan"?'],
    ['export - --format csv', 'holds no path'],
  ])('answers "%s" with exit status 2 and a single line', (line, cause) => {
    const { status, stdout, stderr } = cli(line);
    expect([status, stdout, stderr.trimEnd().split('\n').length]).toEqual([2, '', 1]);
    expect(stderr).toContain(cause);
  });

  it('says when the planner ignores a setting', () => {
    expect(cli('plan - --planner cbirrt --set k=1.2')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('no setting "k"'),
    });
  });

  it('leaves the output file alone when the input is bad', () => {
    const file = join(scratchFolder(), 'out.json');
    writeFileSync(file, 'precious');
    expect(cli(`plan - --set delta=-1 --out ${file}`).status).toBe(2);
    expect(readFileSync(file, 'utf8')).toBe('precious');
  });

  it('refuses to write over its input, under any name', () => {
    const [file, link] = ['in.json', 'link.json'].map((name) => join(scratchFolder(), name));
    writeFileSync(file, JSON.stringify(SPHERE));
    symlinkSync(file, link);
    for (const words of [
      `plan ${file} --out ${file}`,
      `export ${link} --out ${file}`,
      `plan - --out ${link} < ${file}`,
    ]) {
      const ran = spawnSync(`node dist/cli.js ${words}`, { shell: true, encoding: 'utf8' });
      expect(ran).toMatchObject({ status: 2, stderr: expect.stringContaining('would overwrite the input') });
    }
    expect(readFileSync(file, 'utf8')).toBe(JSON.stringify(SPHERE));
  });

  it.runIf(process.platform === 'linux')(
    'plans within 4 GB of address space, where the library names the cure',
    () => {
      const limited = (line) =>
        spawnSync(`ulimit -v 4000000; node ${line}`, { shell: true, encoding: 'utf8' });
      expect(resultsOf(limited('dist/cli.js plan mobius'))[0].status).toBe('solved');
      const program = `import("./dist/index.js").then(({ load }) => load(fs.readFileSync("public/problems/mobius.json")))`;
      expect(limited(`-e '${program}'`).stderr).toContain('start Node with --disable-wasm-trap-handler');
    },
  );

  it.each([
    ['its reader leaves', (child) => child.stdout.destroy(), 0],
    ['it is interrupted', (child) => child.kill('SIGINT'), 130],
  ])('stops quietly when %s', async (_, stop, status) => {
    const child = spawn('node', ['dist/cli.js', 'plan', 'mobius', '--runs', '1000000000']);
    let errors = '';
    child.stderr.on('data', (text) => (errors += text));
    await once(child.stdout, 'data');
    stop(child);
    expect([(await once(child, 'close'))[0], errors]).toEqual([status, '']);
  });
});

it('verifies its own results and their exports, and finds a waypoint that was moved', () => {
  const file = join(scratchFolder(), 'result.json');
  expect(cli(`plan mobius --out ${file}`)).toMatchObject({ status: 0, stdout: '' });
  const [json, csv] = [readFileSync(file, 'utf8'), cli(`export ${file} --format csv`).stdout];
  expect(cli('verify mobius -', json + json)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^valid.*\nvalid/),
  });
  expect(cli('verify mobius -', csv).status).toBe(0);
  const { path } = JSON.parse(json);
  path[5][2] += 0.01;
  const moved = cli('verify mobius -', path.map((row) => row.join(' ')).join('\n'));
  expect(moved).toMatchObject({ status: 1, stdout: expect.stringContaining('invalid at waypoint 5') });
});

it('says what it allowed for and what it skipped, and allows for nothing if strict', () => {
  const coarse = cli('plan mobius --set delta=0.2').stdout;
  expect(cli('verify mobius -', coarse)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('own settings'),
  });
  expect(cli('verify mobius - --strict', coarse)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^invalid/),
  });
  const { path } = JSON.parse(cli('plan mobius').stdout);
  const foreign = JSON.stringify({
    status: 'Exact solution',
    path: path.map(([x, y, z]) => ({ x, y, z, cost: 1 })),
  });
  expect(cli('verify mobius - --strict', foreign)).toMatchObject({
    status: 0,
    stderr: 'Note: Ignored the key "cost".\n',
  });
});

it("tells the package's version, and every planner and setting", () => {
  expect(cli('--version').stdout.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
  const { stdout } = cli('plan --help');
  const words = PLANNERS.flatMap(({ name, parameters }) => [name, ...parameters.map(({ key }) => `${key}=`)]);
  expect(words.filter((word) => !stdout.includes(word))).toEqual([]);
});

describe('a robot', () => {
  it('is imported and planned, and its result verified after the whole folder has moved', () => {
    const [before, after] = ['before', 'after'].map((name) => join(scratchFolder(), name));
    cpSync(ROBOTS_FOLDER, before, { recursive: true });
    mkdirSync(join(before, 'runs'));
    cli(`import ${before}/crane --out ${before}/task.json`);
    expect(cli(`plan ${before}/task.json --out ${before}/runs/1.json`).status).toBe(0);
    renameSync(before, after);
    expect(cli(`verify ${after}/runs/1.json ${after}/runs/1.json`).stdout).toMatch(/^valid/);
    expect(cli(`export ${after}/runs/1.json --format csv`).stdout).toMatch(/^slew,jib-lift,reach,left-grip/);
    expect(cli(`import ${after}/crane --out ${after}/${CRANE.file}`).stderr).toContain('would overwrite');
  });

  it('is planned from a zip, which its result refers to', () => {
    const result = join(scratchFolder(), 'result.json');
    writeFileSync(result, cli('plan src/testing/released/0.2.0-robot-problem.zip').stdout);
    expect(cli(`verify ${result} ${result}`).stdout).toMatch(/^valid/);
  });
});
