import type { FitOptions } from '../core/density/types';

/** The editor's `smilescope.fit` settings, less those left to the method. A fit refuses a wrong value by name. */
export function fitOptionsFrom(section: unknown): FitOptions {
  const isChosen = (value: unknown): boolean => value !== null && value !== false && value !== 'default';
  return Object.fromEntries(Object.entries(section ?? {}).filter(([, value]) => isChosen(value)));
}
