import type { ExerciseStyle } from '../common/option';

/** What the listing exchange's contract specification says of a root. */
export interface RootConvention {
  readonly style: ExerciseStyle;
  /** Settled on the opening prices of the expiry day. */
  readonly morning?: boolean;
  /** Each expiry is an option on its own future. */
  readonly ownUnderlyings?: boolean;
}

const CONVENTIONS: readonly (readonly [roots: string, RootConvention])[] = [
  // United States, cash-settled indices
  ['SPX NDX RUT DJX MNX RUI RLG RLV SOX XAU OSX HGX', { style: 'european', morning: true }],
  ['SPXW SPXQ SPXPM XSP NANOS NDXP XND NQX RUTW RUTQ MRUT DJXW XEO MXEA MXEF', { style: 'european' }],
  ['OEX', { style: 'american' }],
  // Volatility indices
  ['VIX VIXW RVX SPIKE', { style: 'european', morning: true, ownUnderlyings: true }],
  ['VSTOXX V2X OVS2', { style: 'european', ownUnderlyings: true }],
  // Europe
  [
    'DAX ODAX SX5E OESX ESTX50 SMI OSMI FTSE UKX CAC CAC40 PXA AEX IBEX MIBO OMX OMXS30 OBX',
    { style: 'european' },
  ],
  // Asia and the Pacific
  ['NIFTY BANKNIFTY FINNIFTY MIDCPNIFTY NIFTYIT NIFTYNXT50 SENSEX BANKEX', { style: 'european' }],
  ['TXO KOSPI200 NK225 N225 NKY HSI HSCEI XJO', { style: 'european' }],
];

const BY_ROOT = new Map(
  CONVENTIONS.flatMap(([roots, convention]) => roots.split(' ').map((root) => [root, convention] as const)),
);

/** Vendors mark an index as ^SPX, $SPX, .SPX or _SPX. */
export function bareRoot(root: string): string {
  return root.replace(/^[\^$._]/, '').toUpperCase();
}

export function conventionOf(root: string | null): RootConvention | undefined {
  return root === null ? undefined : BY_ROOT.get(bareRoot(root));
}
