/** Whether the start of a file is worth handing to the reader. */
export function looksLikeChain(head: string, fileName = ''): boolean {
  return /strike(?!s)|\d{6}[CP]\d{8}/i.test(head) && /bid|ask|call|put|price/i.test(head + fileName);
}
