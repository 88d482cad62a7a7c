import picomatch from 'picomatch/posix';
import type { Assumptions, AssumptionsFile } from './types';

/** Forward slashes, and no leading "./". */
export function normalizePath(relativePath: string): string {
  return relativePath.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
}

function isExact(pattern: string, path: string): boolean {
  return normalizePath(pattern).normalize() === path.normalize();
}

/** As in .gitignore, a pattern with wildcards and no slash matches a name in any folder. */
function matchesGlob(pattern: string, path: string): boolean {
  const subject =
    /[*?]/.test(pattern) && !pattern.includes('/') ? path.slice(path.lastIndexOf('/') + 1) : path;
  // Brackets, parentheses and "!" are common in the names of downloads, so they stand for themselves.
  const glob = pattern.replace(/^(\.\/)+/, '').replace(/[[\]()!+@|]/g, '\\$&');
  try {
    return /[*?{]/.test(pattern) && picomatch(glob, { dot: true, nocase: true })(subject);
  } catch {
    return false;
  }
}

/** The keys that apply to a file, weakest first: patterns in the order written, then its exact path. */
export function matchingPatterns(file: AssumptionsFile, relativePath: string): string[] {
  const path = normalizePath(relativePath);
  const patterns = Object.keys(file.files);
  return [
    ...patterns.filter((pattern) => !isExact(pattern, path) && matchesGlob(pattern, path)),
    ...patterns.filter((pattern) => isExact(pattern, path)),
  ];
}

/** `relativePath` is from the folder of `.smilescope.json`. */
export function resolveAssumptions(file: AssumptionsFile, relativePath: string): Assumptions {
  return matchingPatterns(file, relativePath)
    .map((pattern) => file.files[pattern])
    .reduce(mergeAssumptions, {});
}

/** `stronger` wins key by key, and within `rules`. Ignored quotes add up. A column map is replaced whole. */
export function mergeAssumptions(weaker: Assumptions, stronger: Assumptions): Assumptions {
  return {
    ...weaker,
    ...stronger,
    ...(weaker.rules && stronger.rules && { rules: { ...weaker.rules, ...stronger.rules } }),
    ...(weaker.ignore && stronger.ignore && { ignore: [...weaker.ignore, ...stronger.ignore] }),
  };
}
