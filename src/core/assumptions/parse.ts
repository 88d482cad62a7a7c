import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import * as v from 'valibot';
import { assumptionsFileSchema, FORMAT_VERSION } from './schema';
import type { Assumptions, AssumptionsFile, BrokenAssumptions } from './types';

type Issue = v.InferIssue<typeof assumptionsFileSchema>;

/** Comments and trailing commas are allowed. An empty text is a file with nothing in it yet. */
export function parseAssumptions(source: string): AssumptionsFile | BrokenAssumptions {
  const text = source.replace(/^\uFEFF/, '');
  if (text.trim() === '') return { files: {} };

  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    return brokenAt(text, 0, 'It is nested too deeply.');
  }
  const error = errors.at(0);
  if (error) {
    const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    return brokenAt(text, error.offset, `It is not valid JSON: ${cause.toLowerCase()}.`);
  }
  if (tree?.type !== 'object') return brokenAt(text, 0, 'It must be an object with "version" and "files".');

  const version = findNodeAtLocation(tree, ['version']);
  if (typeof version?.value === 'number' && version.value > FORMAT_VERSION) {
    const reason = `It has version ${version.value}, and this Smilescope reads version ${FORMAT_VERSION}. Update Smilescope.`;
    return brokenAt(text, version.offset, reason);
  }
  const repeated = repeatedKey(tree);
  if (repeated) return brokenAt(text, repeated.offset, `"${String(repeated.value)}" is given twice.`);

  const result = v.safeParse(assumptionsFileSchema, getNodeValue(tree), { abortEarly: true });
  if (result.success) return { files: (result.output.files ?? {}) satisfies Record<string, Assumptions> };
  const [issue] = result.issues;
  return brokenAt(text, nodeOf(tree, issue).offset, explain(issue));
}

/** JSON lets the last one win, while an edit would change the first. */
function repeatedKey(node: Node): Node | undefined {
  const children = node.children ?? [];
  const seen = new Set<unknown>();
  for (const child of children) {
    const key = child.type === 'property' ? child.children?.[0] : undefined;
    if (key && seen.has(key.value)) return key;
    seen.add(key?.value);
    const nested = repeatedKey(child);
    if (nested) return nested;
  }
  return undefined;
}

function pathOf(issue: Issue): (string | number)[] {
  return (issue.path ?? []).map(({ key }) => key as string | number);
}

function isAboutKey(issue: Issue): boolean {
  return issue.path?.at(-1)?.origin === 'key';
}

function nodeOf(tree: Node, issue: Issue): Node {
  const path = pathOf(issue);
  const node = findNodeAtLocation(tree, path);
  if (!node) return findNodeAtLocation(tree, path.slice(0, -1)) ?? tree;
  return isAboutKey(issue) ? (node.parent ?? node) : node;
}

function explain(issue: Issue): string {
  const name = `"${pathOf(issue).findLast((key) => typeof key === 'string') ?? ''}"`;
  if (issue.type === 'strict_object') {
    if (!isAboutKey(issue)) return `${name} must hold an object.`;
    if (issue.expected !== 'never') return `${name} is missing.`;
    const hint = issue.path?.length === 1 ? ' File patterns go inside "files".' : '';
    return `${name} is not a known key.${hint}`;
  }
  if (isAboutKey(issue)) return issue.type === 'check' ? issue.message : `The key ${name} ${issue.message}.`;
  return `${name} ${issue.message}, but is ${JSON.stringify(issue.input).slice(0, 40)}.`;
}

function brokenAt(text: string, offset: number, reason: string): BrokenAssumptions {
  const before = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { reason, line: before.length, column: before[before.length - 1].length + 1 };
}
