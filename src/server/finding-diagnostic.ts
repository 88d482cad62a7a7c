import { DiagnosticSeverity, type Diagnostic, type Range } from 'vscode-languageserver';
import type { Finding, Severity } from '../core/arbitrage/types';
import { commandLink } from './markdown';

const SOURCE = 'Smilescope';

const SEVERITIES: Readonly<Record<Severity, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export function findingDiagnostic(
  { code, severity, message }: Pick<Finding, 'code' | 'severity' | 'message'>,
  range: Range,
): Diagnostic {
  const codeDescription = { href: commandLink('openManual', 'findings', code) };
  return { source: SOURCE, severity: SEVERITIES[severity], code, codeDescription, message, range };
}

/** A diagnostic about the file as a whole. */
export function remark(message: string, range: Range, severity: Severity = 'information'): Diagnostic {
  return { source: SOURCE, severity: SEVERITIES[severity], message, range };
}
