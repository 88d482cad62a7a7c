import { isFailure } from '../../core/common/result';
import { digest } from '../../core/studies/history/digest/digest';
import { study } from '../../core/studies/history/study';
import { fitOptionsOf } from '../../core/views/fit-controls';
import { HISTORY_VIEW, plainScreen, unreadablePage } from '../../core/views/frame';
import { historyPage } from '../../core/views/history/page';
import { studyOptionsOf } from '../../core/views/history/state';
import type { JobContext } from '../worker/context';
import type { ScreenResult } from './jobs';
import { nameOf, type PanelRequest } from './request';

export async function historyScreen(
  { uri, state, settings }: PanelRequest,
  job: JobContext,
): Promise<ScreenResult> {
  const analysis = await job.analysisOf(uri);
  if (isFailure(analysis))
    return { screen: plainScreen(nameOf(uri), HISTORY_VIEW, unreadablePage(analysis)) };
  const options = { ...fitOptionsOf(state, settings), ...studyOptionsOf(state) };
  const page = historyPage(study(digest(analysis, options, job.progress), options), state);
  return { screen: plainScreen(nameOf(uri), HISTORY_VIEW, page) };
}
