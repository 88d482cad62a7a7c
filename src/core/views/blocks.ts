import type { Action, Block, Page, Text } from './page';

export function note(text: string): Text {
  return { kind: 'text', tone: 'note', text };
}

export function warning(text: string): Text {
  return { kind: 'text', tone: 'warning', text };
}

/** Why there is nothing to draw, and perhaps a way to mend that. */
export function reason(text: string, button?: Text['button']): Text {
  return { kind: 'text', tone: 'reason', text, button };
}

export function emptyPage(text: string, button?: Text['button']): Page {
  return { controls: [], blocks: [reason(text, button)] };
}

/** The action that opens a slice in the Expiry view. */
export function openSlice(slice: { readonly id: string }): Action {
  return { kind: 'set', patch: { view: 'expiry', slice: slice.id } };
}

/** Every block of one kind, those inside sections too. */
export function blocksOfKind<Kind extends Block['kind']>(
  blocks: readonly Block[],
  kind: Kind,
): Extract<Block, { kind: Kind }>[] {
  const unfold = (block: Block): Block[] =>
    block.kind === 'section' ? [block, ...block.blocks.flatMap(unfold)] : [block];
  return blocks
    .flatMap(unfold)
    .filter((block): block is Extract<Block, { kind: Kind }> => block.kind === kind);
}
