import type { Action } from '../../src/core/views/page';
import type { FromPanel, ToPanel } from '../../src/core/views/screen';

/** Whatever supplies the screens and carries out what the user asks. */
export interface Host {
  /** False for an offline page, which can show only what it was saved with. */
  readonly live: boolean;
  start(receive: (message: ToPanel) => void): void;
  send(message: FromPanel): void;
  can(action: Action): boolean;
}

export function act(host: Host, action: Action | null | undefined): void {
  if (action && host.can(action)) host.send({ type: 'act', action });
}
