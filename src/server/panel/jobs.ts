import { isFailure, type Result } from '../../core/common/result';
import type { JobContext } from '../worker/context';

export const PANEL_JOBS = {
  sliceIds: async ({ uri }: { uri: string }, { analysisOf }: JobContext): Promise<Result<string[]>> => {
    const analysis = await analysisOf(uri);
    return isFailure(analysis) ? analysis : analysis.market.slices.map((slice) => slice.id);
  },
};
