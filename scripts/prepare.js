// Builds on `npm install`, on `npm pack` and on installing from a git URL. npx runs this script too, before
// every use of the command in a checkout, where a build would only be a long wait.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { env } from 'node:process';

if (env.npm_command !== 'exec' || !existsSync('dist/cli.js')) execSync('npm run build', { stdio: 'inherit' });
