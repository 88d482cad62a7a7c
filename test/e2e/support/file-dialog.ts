import { expect } from 'vitest';
import { workbench } from './harness';

/** Chooses a file of the workspace. The dialog writes its own suggestion late, over anything typed before. */
export async function chooseInDialog(title, name) {
  const box = workbench.quickInput.filter({ hasText: title }).locator('.quick-input-box input');
  await expect.poll(() => box.inputValue()).toContain(workbench.location.workspace);
  await workbench.quickInput.getByText('..', { exact: true }).waitFor();
  await workbench.answer(title, workbench.pathOf(name));
}
