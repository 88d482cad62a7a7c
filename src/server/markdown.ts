/** Text from a file stays text: no links, images, emphasis, icons or table cells. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*_{}[\]()#!|<>~&$@]/g, '\\$&')
    .replace(/:(?=\/)|(?<=www)\./gi, '\\$&')
    .replace(/\s+/g, ' ');
}

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return [header, header.map((_, index) => (index === 0 ? ':--' : '--:')), ...rows].map(line).join('\n');
}

/** A link target that runs one of the extension's commands. */
export function commandLink(command: string, ...values: unknown[]): string {
  const query = encodeURIComponent(JSON.stringify(values)).replaceAll('(', '%28').replaceAll(')', '%29');
  return `command:smilescope.${command}?${query}`;
}
