// Gives the browser tests a Chromium on a machine that has none of its own.
import { execSync } from 'node:child_process';
import config from '../playwright.config.ts';

if (!config.use?.launchOptions?.executablePath)
  execSync('npx playwright install chromium', { stdio: 'inherit' });
