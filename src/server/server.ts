import type { Connection } from 'vscode-languageserver';
import type { Documents } from './documents';

/** What each feature is given when it registers. */
export interface Server {
  readonly connection: Connection;
  readonly documents: Documents;
}
