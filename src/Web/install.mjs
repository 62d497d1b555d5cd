import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

const inRoot = (name) => new URL(`../../${name}`, import.meta.url);

/**
 * Installs what package-lock.json pins for the build, unless the cache has it, and returns its node_modules.
 * An install gets its name only once it is whole, and never changes after, so builds that run at once need no lock.
 */
export function install(cache) {
  const lock = readFileSync(inRoot('package-lock.json'));
  const folder = resolve(cache, `${process.platform}-${process.arch}-${createHash('sha256').update(lock).digest('hex').slice(0, 12)}`);
  if (!existsSync(folder)) {
    mkdirSync(cache, { recursive: true });
    const draft = mkdtempSync(`${folder}.`);
    try {
      ['package.json', 'package-lock.json'].forEach((name) => copyFileSync(inRoot(name), join(draft, name)));
      // esbuild's binary is an optional dependency, which a user's npm settings may omit.
      execSync('npm ci --omit=dev --include=optional --ignore-scripts --no-audit --no-fund --loglevel=error', {
        cwd: draft,
        stdio: ['ignore', 'ignore', 'inherit'],
      });
      renameSync(draft, folder);
    } catch (error) {
      // Another build may have got there first.
      if (!existsSync(folder)) {
        throw error;
      }
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }

  return join(folder, 'node_modules');
}
