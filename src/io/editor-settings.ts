// What the extension and the language server must agree on.
import type { Assumptions } from '../core/assumptions/types';
import type { FitOptions } from '../core/density/types';

/** VS Code shows a longer file but never hands it to an extension. */
export const LARGEST_SHARED_BYTES = 50 * 1024 * 1024;

/** The `smilescope.fit` settings, less those left to the method. A fit refuses a wrong value by name. */
export function fitOptionsFrom(section: unknown): FitOptions {
  const isChosen = (value: unknown): boolean => value !== null && value !== false && value !== 'default';
  return Object.fromEntries(Object.entries(section ?? {}).filter(([, value]) => isChosen(value)));
}

/** Whether the user has said that a file is a chain, whatever it looks like. */
export function declaresChain({ treatAsChain, columns }: Assumptions): boolean {
  return treatAsChain ?? columns !== undefined;
}
