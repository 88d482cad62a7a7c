// The frame of the History view, which is about many dates and perhaps many files.
import { plural } from '../common/format';
import { isFailure, type Result } from '../common/result';
import type { FitOptions } from '../density/types';
import type { HistoryStudy } from '../studies/history/study';
import { note, warning } from './blocks';
import { fitControls } from './fit-controls';
import { HISTORY_VIEW, plainScreen, unreadablePage } from './frame';
import { historyPage } from './history/page';
import type { HistoryState } from './history/state';
import type { Block, Control } from './page';
import type { Screen } from './screen';

interface HistorySources {
  readonly title: string;
  readonly study: Result<HistoryStudy>;
  readonly fitOptions: FitOptions;
  /** What was assumed in reading the files. */
  readonly notes?: readonly string[];
  /** The name of the file of the underlying's prices, and why it could not be used. */
  readonly priceFile?: string;
  readonly priceProblem?: string;
}

const MOST_NOTES = 40;

export function historyScreen(sources: HistorySources, state: HistoryState): Screen {
  const { title, study, fitOptions, notes = [], priceFile, priceProblem } = sources;
  const page = isFailure(study) ? unreadablePage(study) : historyPage(study, state);
  return plainScreen(title, HISTORY_VIEW, {
    controls: [...page.controls, ...fitControls(fitOptions), ...priceControls(priceFile)],
    blocks: [...(priceProblem ? [warning(priceProblem)] : []), ...page.blocks, ...noteSection(notes)],
  });
}

function priceControls(priceFile: string | undefined): Control[] {
  const choose: Control = {
    kind: 'button',
    label: priceFile ? `Prices: ${priceFile}` : 'Price file…',
    hint: "The underlying's closing prices, for the pricing kernel and for testing the odds.",
    primary: true,
    action: { kind: 'choose-file', key: 'prices', title: "Choose a file of the underlying's prices" },
  };
  const forget: Control = {
    kind: 'button',
    label: 'Forget the price file',
    action: { kind: 'set', patch: { prices: null } },
  };
  return priceFile ? [choose, forget] : [choose];
}

function noteSection(notes: readonly string[]): Block[] {
  if (notes.length === 0) return [];
  const more = notes.length > MOST_NOTES ? [`And ${plural(notes.length - MOST_NOTES, 'more note')}.`] : [];
  return [
    { kind: 'section', title: 'Assumptions', blocks: [...notes.slice(0, MOST_NOTES), ...more].map(note) },
  ];
}
